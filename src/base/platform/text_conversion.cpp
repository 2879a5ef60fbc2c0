#include "base/platform/text_conversion.hpp"

#include <iconv.h>

#include <cstdint>
#include <memory>
#include <utility>

namespace geodrape::inline base {

std::optional<ConvertedText> convertToUtf8(Bytes bytes, const std::string& encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<intptr_t>(converter) == -1) return std::nullopt;
    const std::unique_ptr<void, int (*)(iconv_t)> owner(converter, iconv_close);
    std::string text(3 * bytes.size(), 0);
    char* from = reinterpret_cast<char*>(bytes.data());
    char* to = text.data();
    size_t left = bytes.size();
    size_t spaceLeft = text.size();
    iconv(converter, &from, &left, &to, &spaceLeft);
    text.resize(text.size() - spaceLeft);
    return ConvertedText{std::move(text), bytes.size() - left};
}

}  // namespace geodrape::inline base
