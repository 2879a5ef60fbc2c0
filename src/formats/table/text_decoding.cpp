#include "formats/table/text_decoding.hpp"

#include <algorithm>
#include <array>

namespace geodrape::formats {
namespace {

constexpr char32_t replacement = 0xFFFD;

/// Bytes 0x80 to 0x9F. The rest of Windows-1252 is Latin-1.
constexpr std::u16string_view windows1252 = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

void appendUtf8(std::string& text, char32_t code) {
    if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = replacement;
    if (code < 0x80) return text.push_back(static_cast<char>(code));
    const unsigned trailing = 1U + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
    text.push_back(static_cast<char>(0xFF80U >> trailing | code >> 6 * trailing));
    for (unsigned left = trailing; left > 0; --left) {
        text.push_back(static_cast<char>(0x80U | (code >> 6 * (left - 1) & 0x3FU)));
    }
}

/// The length of the well-formed UTF-8 sequence of two or more bytes that `bytes` starts with, or 0.
size_t sequenceLength(ByteSpan bytes) {
    const auto length = static_cast<unsigned>(std::countl_one(bytes[0]));
    if (length < 2 || length > 4 || length > bytes.size()) return 0;
    char32_t code = bytes[0] & 0x7FU >> length;
    for (const uint8_t byte : bytes.subspan(1, length - 1)) {
        if ((byte & 0xC0U) != 0x80) return 0;
        code = code << 6U | (byte & 0x3FU);
    }
    constexpr std::array<char32_t, 5> lowest{0, 0, 0x80, 0x800, 0x10000};
    return code >= lowest[length] && code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000) ? length : 0;
}

std::string decodeBytes(ByteSpan bytes) {
    std::string text;
    text.reserve(bytes.size());
    while (true) {
        const auto plain = std::ranges::find_if(bytes, [](uint8_t byte) { return byte >= 0x80; }) - bytes.begin();
        text.append(asText(bytes.first(plain)));
        bytes = bytes.subspan(plain);
        if (bytes.empty()) return text;
        const size_t length = sequenceLength(bytes);
        if (length > 0) {
            text.append(asText(bytes.first(length)));
        } else {
            appendUtf8(text, bytes[0] < 0xA0 ? windows1252[bytes[0] - 0x80] : char32_t{bytes[0]});
        }
        bytes = bytes.subspan(std::max<size_t>(length, 1));
    }
}

char32_t unitAt(ByteSpan units, size_t index, const TextEncoding& encoding) {
    char32_t unit = 0;
    for (unsigned byte = 0; byte < encoding.unitBytes; ++byte) {
        unit = unit << 8U |
               units[index * encoding.unitBytes + (encoding.bigEndian ? byte : encoding.unitBytes - 1 - byte)];
    }
    return unit;
}

/// Whether most of the units are ASCII characters, as they are in a table or a mesh.
bool mostlyAscii(ByteSpan bytes, const TextEncoding& encoding) {
    const size_t count = std::min<size_t>(bytes.size() / encoding.unitBytes, 512);
    size_t ascii = 0;
    for (size_t index = 0; index < count; ++index) {
        const char32_t unit = unitAt(bytes, index, encoding);
        if (unit == 0) return false;
        if (unit < 0x80) ++ascii;
    }
    return 2 * ascii > count;
}

}  // namespace

TextEncoding detectEncoding(ByteSpan start) {
    if (asText(start).starts_with("\xEF\xBB\xBF")) return {.markBytes = 3};
    // UTF-32 comes first, since its little-endian mark starts with UTF-16's.
    constexpr std::array<TextEncoding, 4> wide{{{4, false}, {4, true}, {2, false}, {2, true}}};
    for (const TextEncoding& encoding : wide) {
        if (start.size() >= encoding.unitBytes && unitAt(start, 0, encoding) == 0xFEFF) {
            return {encoding.unitBytes, encoding.bigEndian, encoding.unitBytes};
        }
    }
    const auto* found = std::ranges::find_if(wide, [&](const TextEncoding& each) { return mostlyAscii(start, each); });
    return found == wide.end() ? TextEncoding{} : *found;
}

std::string decodeText(ByteSpan units, const TextEncoding& encoding) {
    if (encoding.unitBytes == 1) return decodeBytes(units);
    const size_t count = units.size() / encoding.unitBytes;
    std::string text;
    text.reserve(count);
    for (size_t index = 0; index < count; ++index) {
        char32_t code = unitAt(units, index, encoding);
        if (code >> 10U == 0x36 && index + 1 < count && unitAt(units, index + 1, encoding) >> 10U == 0x37) {
            code = 0x10000 + ((code & 0x3FFU) << 10U | (unitAt(units, ++index, encoding) & 0x3FFU));
        }
        appendUtf8(text, code);
    }
    return text;
}

std::string decodeText(ByteSpan file) {
    const TextEncoding encoding = detectEncoding(file);
    return decodeText(file.subspan(encoding.markBytes), encoding);
}

}  // namespace geodrape::formats
