#include "vectors/style/vector_style.hpp"

#include <algorithm>
#include <charconv>

#include "base/assets.hpp"
#include "base/text.hpp"

namespace geodrape::vectors {
namespace {

template <class Value, size_t Count>
std::optional<Value> findNamed(const std::array<std::pair<std::string_view, Value>, Count>& table,
                               std::string_view name) {
    const auto found = std::ranges::find(table, name, &std::pair<std::string_view, Value>::first);
    return found == table.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

double SizeRamp::at(double distanceM) const {
    double px = stops.front().px;
    for (size_t i = 1; i < stops.size() && distanceM > stops[i - 1].distanceM; ++i) {
        const Stop& from = stops[i - 1];
        const double share = std::log(distanceM / from.distanceM) / std::log(stops[i].distanceM / from.distanceM);
        px = from.px * std::pow(stops[i].px / from.px, std::min(share, 1.0));
    }
    return px;
}

VectorStyle plainStyle(size_t colours, size_t firstColour) {
    // Strong enough to stand out on a street map and on a photograph.
    constexpr auto palette = std::to_array<formats::Rgba>({{226, 58, 74, 255},
                                                           {30, 112, 230, 255},
                                                           {146, 66, 208, 255},
                                                           {240, 130, 20, 255},
                                                           {0, 156, 132, 255},
                                                           {218, 54, 162, 255}});
    VectorStyle style;
    for (size_t i = 0; i < colours; ++i) {
        const formats::Rgba line = palette[(firstColour + i) % palette.size()];
        const formats::Rgba fill{line[0], line[1], line[2], 80};
        style.classes.push_back(
            {.selector{.isPlain = true}, .fill = DayNightColour{fill, fill}, .colour = DayNightColour{line, line}});
    }
    style.labels.push_back({.selector{.isPlain = true}, .size = SizeRamp(13)});
    return style;
}

VectorStyle builtinStyle() {
    return parseStyle(findAsset("assets/styles/streets.json").value(), "the built-in style");
}

std::optional<formats::Rgba> parseColour(std::string_view text) {
    static constexpr auto names = std::to_array<std::pair<std::string_view, std::string_view>>(
        {{"aqua", "0ff"},    {"black", "000"},     {"blue", "00f"},         {"brown", "a52a2a"},  {"cyan", "0ff"},
         {"fuchsia", "f0f"}, {"gray", "808080"},   {"green", "008000"},     {"grey", "808080"},   {"lime", "0f0"},
         {"magenta", "f0f"}, {"maroon", "800000"}, {"navy", "000080"},      {"olive", "808000"},  {"orange", "ffa500"},
         {"pink", "ffc0cb"}, {"purple", "800080"}, {"red", "f00"},          {"silver", "c0c0c0"}, {"teal", "008080"},
         {"white", "fff"},   {"yellow", "ff0"},    {"transparent", "0000"}, {"none", "0000"}});
    text = trimmed(text);
    text = text.starts_with('#') ? text.substr(1) : findNamed(names, lowerCase(text)).value_or(text);
    const size_t digits = text.size() > 4 ? 2 : 1;
    if (text.size() != 3 * digits && text.size() != 4 * digits) return std::nullopt;
    formats::Rgba colour{0, 0, 0, 255};
    for (size_t i = 0; i * digits < text.size(); ++i) {
        const char* first = &text[i * digits];
        if (std::from_chars(first, first + digits, colour[i], 16).ptr != first + digits) return std::nullopt;
        if (digits == 1) colour[i] = static_cast<uint8_t>(colour[i] * 17);
    }
    return colour;
}

std::optional<char32_t> findIcon(std::string_view name) {
    // Font Awesome 4.7.
    static constexpr auto icons = std::to_array<std::pair<std::string_view, char32_t>>({{"airport", 0xF072},
                                                                                        {"bar", 0xF000},
                                                                                        {"bus", 0xF207},
                                                                                        {"cafe", 0xF0F4},
                                                                                        {"dot", 0xF111},
                                                                                        {"flag", 0xF024},
                                                                                        {"hospital", 0xF0FE},
                                                                                        {"hotel", 0xF236},
                                                                                        {"library", 0xF02D},
                                                                                        {"museum", 0xF19C},
                                                                                        {"park", 0xF1BB},
                                                                                        {"peak", 0xF0D8},
                                                                                        {"pin", 0xF041},
                                                                                        {"restaurant", 0xF0F5},
                                                                                        {"school", 0xF19D},
                                                                                        {"shop", 0xF07A},
                                                                                        {"star", 0xF005},
                                                                                        {"station", 0xF239}});
    return findNamed(icons, name);
}

}  // namespace geodrape::vectors
