#include "base/percent_coding.hpp"

#include <charconv>
#include <cstdint>

namespace geodrape::inline base {

std::string percentDecoded(std::string_view uri) {
    std::string text;
    for (size_t at = 0; at < uri.size(); ++at) {
        uint8_t byte = 0;
        const char* digits = uri.data() + at + 1;
        const bool isEscape =
            uri[at] == '%' && at + 2 < uri.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        text += isEscape ? static_cast<char>(byte) : uri[at];
        if (isEscape) at += 2;
    }
    return text;
}

}  // namespace geodrape::inline base
