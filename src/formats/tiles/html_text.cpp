#include "formats/tiles/html_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <optional>

#include "base/text.hpp"

namespace geodrape::formats {
namespace {

constexpr size_t notFound = std::string_view::npos;
constexpr size_t longestEntity = 10;

std::string toUtf8(uint32_t code) {
    if (code < 0x80) return {static_cast<char>(code)};
    const int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    std::string text{static_cast<char>(0xFF80U >> trailing | code >> 6 * trailing)};
    for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80U | (code >> 6 * i & 0x3FU));
    return text;
}

std::optional<std::string> entityText(std::string_view name) {
    using Entity = std::pair<std::string_view, std::string_view>;
    static constexpr auto entities = std::to_array<Entity>(
        {{"amp", "&"},    {"apos", "'"},   {"auml", "ä"},   {"bull", "•"}, {"ccedil", "ç"}, {"copy", "©"},
         {"eacute", "é"}, {"egrave", "è"}, {"gt", ">"},     {"lt", "<"},   {"mdash", "—"},  {"middot", "·"},
         {"nbsp", " "},   {"ndash", "–"},  {"ntilde", "ñ"}, {"ouml", "ö"}, {"quot", "\""},  {"reg", "®"},
         {"szlig", "ß"},  {"trade", "™"},  {"uuml", "ü"}});
    if (const auto* known = std::ranges::find(entities, name, &Entity::first); known != entities.end()) {
        return std::string(known->second);
    }
    if (!name.starts_with('#')) return std::nullopt;
    const bool isHex = name.starts_with("#x") || name.starts_with("#X");
    name.remove_prefix(isHex ? 2 : 1);
    uint32_t code = 0;
    const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), code, isHex ? 16 : 10);
    if (error != std::errc() || end != name.data() + name.size() || code > 0x10FFFF) return std::nullopt;
    return toUtf8(code);
}

bool startsTag(std::string_view lower) {
    return lower.size() > 1 && lower[0] == '<' &&
           (lower[1] == '/' || lower[1] == '!' || (lower[1] >= 'a' && lower[1] <= 'z'));
}

/// The length of the tag that starts the text. For a script or a style, that includes its content.
size_t tagLength(std::string_view lower) {
    size_t at = 0;
    if (lower.starts_with("<script")) at = lower.find("</script");
    if (lower.starts_with("<style")) at = lower.find("</style");
    for (char quote = 0; at < lower.size(); ++at) {
        if (quote == 0 && lower[at] == '>') return at + 1;
        if (lower[at] == quote) {
            quote = 0;
        } else if (quote == 0 && (lower[at] == '"' || lower[at] == '\'') && lower[at - 1] == '=') {
            quote = lower[at];
        }
    }
    return lower.size();
}

bool breaksLine(std::string_view tag) {
    const auto starts = {"<br", "<p", "<div", "<li"};
    return std::ranges::any_of(starts, [&](const char* start) { return tag.starts_with(start); });
}

}  // namespace

std::string htmlToText(std::string_view html) {
    const std::string lower = lowerCase(html);
    std::string text;
    for (size_t at = 0; at < html.size();) {
        if (const std::string_view rest = std::string_view(lower).substr(at); startsTag(rest)) {
            if (breaksLine(rest)) text += ' ';
            at += tagLength(rest);
            continue;
        }
        const size_t end = html[at] == '&' ? html.substr(at, longestEntity).find(';') : notFound;
        const std::optional<std::string> entity =
            end == notFound ? std::nullopt : entityText(html.substr(at + 1, end - 1));
        text += entity ? *entity : html.substr(at, 1);
        at += entity ? end + 1 : 1;
    }
    text = printable(text);
    text.erase(std::ranges::unique(text, [](char one, char next) { return one == ' ' && next == ' '; }).begin(),
               text.end());
    return std::string(trimmed(text));
}

}  // namespace geodrape::formats
