#include "base/base64.hpp"

#include <array>

namespace geodrape::inline base {
namespace {

constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr uint8_t noDigit = 255;

constexpr auto digitValues = [] {
    std::array<uint8_t, 256> values{};
    values.fill(noDigit);
    for (size_t i = 0; i < alphabet.size(); ++i) values[static_cast<uint8_t>(alphabet[i])] = static_cast<uint8_t>(i);
    return values;
}();

}  // namespace

std::string base64Encoded(ByteSpan bytes) {
    std::string text;
    text.reserve(bytes.size() / 3 * 4 + 4);
    for (size_t at = 0; at < bytes.size(); at += 3) {
        const size_t left = bytes.size() - at;
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; ++i) bits = bits << 8U | (i < left ? bytes[at + i] : 0U);
        for (size_t i = 0; i < 4; ++i) text += i <= left ? alphabet[bits >> (18 - 6 * i) & 63U] : '=';
    }
    return text;
}

Bytes base64Decoded(std::string_view text) {
    Bytes bytes;
    bytes.reserve(text.size() / 4 * 3);
    uint32_t bits = 0;
    unsigned bitCount = 0;
    for (const char digit : text) {
        const uint8_t value = digitValues[static_cast<uint8_t>(digit)];
        if (value == noDigit) continue;
        bits = bits << 6U | value;
        bitCount += 6;
        if (bitCount < 8) continue;
        bitCount -= 8;
        bytes.push_back(static_cast<uint8_t>(bits >> bitCount));
    }
    return bytes;
}

}  // namespace geodrape::inline base
