#pragma once

#include <string>

#include "base/bytes.hpp"

namespace geodrape::formats {

struct TextEncoding {
    /// 1 for UTF-8 and code pages, 2 for UTF-16, 4 for UTF-32.
    unsigned unitBytes = 1;
    bool bigEndian = false;
    /// The length of the byte-order mark; 0 without one.
    unsigned markBytes = 0;
};

/// Detects the encoding from a file's first bytes: by the byte-order mark, or else by where the zero bytes fall.
TextEncoding detectEncoding(ByteSpan start);

/// Converts complete code units, with no byte-order mark, to UTF-8. Bytes that are not valid UTF-8 are read as
/// Windows-1252.
std::string decodeText(ByteSpan units, const TextEncoding& encoding);

/// Detects the encoding of a whole file, and converts it to UTF-8 without its byte-order mark.
std::string decodeText(ByteSpan file);

}  // namespace geodrape::formats
