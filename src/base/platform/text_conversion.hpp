#pragma once

#include <optional>
#include <string>

#include "base/bytes.hpp"

namespace geodrape::inline base {

struct ConvertedText {
    std::string utf8;
    /// How much of the input was converted. Conversion stops at the first byte that is not in the encoding.
    size_t bytesRead;
};

/// Converts from an encoding with a name such as "windows-1251". Returns nothing if the system does not know it.
std::optional<ConvertedText> convertToUtf8(Bytes bytes, const std::string& encoding);

}  // namespace geodrape::inline base
