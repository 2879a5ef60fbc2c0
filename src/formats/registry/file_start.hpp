#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/byte_source.hpp"
#include "base/bytes.hpp"

namespace geodrape::formats {

/// The first 8 KiB of a file, from which a sniffer recognises its format.
struct FileStart {
    /// Throws InputError.
    explicit FileStart(const ByteSource& source);

    /// Whether the file is text, in any encoding. A stray zero byte does not make a text binary.
    bool isText() const;
    /// Whether `text` contains `part`, which must be in lower case.
    bool has(std::string_view part) const { return text.find(part) != std::string::npos; }

    /// The size of the whole file.
    uint64_t fileBytes = 0;
    Bytes bytes;
    /// The bytes decoded to UTF-8, trimmed and in lower case.
    std::string text;
};

/// A sniffer's verdict on whether a file is of its format.
enum class Match {
    No,
    /// The content does not rule the format out. That is enough if the file has the format's extension.
    Possible,
    /// The content resembles the format. That is enough unless the file's extension names another kind of data.
    Likely,
    /// The file is of the format, whatever its extension.
    Certain
};

}  // namespace geodrape::formats
