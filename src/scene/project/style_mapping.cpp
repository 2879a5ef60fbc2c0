#include "scene/project/style_mapping.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "vectors/style/vector_style.hpp"

namespace geodrape::scene {
namespace {

constexpr double largestStyleDistanceM = 1e9;
constexpr double largestPx = 200;

void mapRgba(const JsonNode& node, formats::Rgba& colour) {
    mapColour(node, colour);
}

void mapTone(const JsonNode& node, vectors::DayNightColour& tone) {
    node.required("day", tone.day, mapRgba);
    node.required("night", tone.night, mapRgba);
}

void mapStop(const JsonNode& node, vectors::SizeRamp::Stop& stop) {
    node.required("distance_m", stop.distanceM, numberIn(1, largestStyleDistanceM));
    node.required("px", stop.px, numberIn(0.01, largestPx));
}

void mapSizes(const JsonNode& node, vectors::SizeRamp& sizes) {
    listOf(mapStop, 1, vectors::SizeRamp::maxStops)(node, sizes.stops);
    node.require(std::ranges::adjacent_find(sizes.stops, std::greater_equal(), &vectors::SizeRamp::Stop::distanceM) ==
                     sizes.stops.end(),
                 "in the order of their distances");
}

void mapDashes(const JsonNode& node, std::array<float, 2>& dashesPx) {
    node.items(2, 2, 2, [&](const JsonNode& item, size_t index) { item.number(dashesPx[index], 0.5, largestPx); });
}

/// Left out where there is no limit.
void mapLimit(const JsonNode& node, const char* key, float& distanceM) {
    if (node.reads() || std::isfinite(distanceM)) node.field(key, distanceM, numberIn(0, largestStyleDistanceM));
}

void mapWords(const JsonNode& node, std::vector<std::string>& words) {
    listOf(mapText)(node, words);
}

void mapCondition(const JsonNode& node, vectors::FeatureMatch::Condition& condition) {
    node.field("keys", condition.keys, mapWords);
    node.field("values", condition.values, mapWords);
    node.field("negated", condition.isNegated, mapFlag);
}

void mapMatch(const JsonNode& node, vectors::FeatureMatch& match) {
    node.field("layers", match.layers, mapWords);
    node.field("conditions", match.conditions, listOf(mapCondition));
}

void mapSelection(const JsonNode& node, vectors::FeatureSelector& selector, vectors::VisibleRange& visibleRange) {
    node.field("plain", selector.isPlain, mapFlag);
    node.field("matches", selector.matches, listOf(mapMatch, 0, vectors::maxStyleClasses));
    node.field("shape", selector.shape, oneOf({"point", "line", "area"}));
    mapLimit(node, "beyond_m", visibleRange.beyondM);
    mapLimit(node, "within_m", visibleRange.withinM);
}

void mapClass(const JsonNode& node, vectors::StyleClass& look) {
    mapSelection(node, look.selector, look.visibleRange);
    node.field("backdrop", look.isBackdrop, mapFlag);
    node.field("fill", look.fill, mapTone);
    node.require(look.fill || !look.isBackdrop, "given a fill, since it is a backdrop");
    node.field("colour", look.colour, mapTone);
    node.field("width", look.width, mapSizes);
    node.field("dot_px", look.dotPx, numberIn(0, largestPx));
    node.field("casing", look.casing, mapTone);
    node.field("casing_px", look.casingPx, numberIn(0, largestPx));
    mapLimit(node, "casing_within_m", look.casingWithinM);
    node.field("dashes_px", look.dashesPx, mapDashes);
    node.field("flat", look.liesFlat, mapFlag);
    node.field("walls", look.walls, mapTone);
    node.field("walls_within_m", look.wallsWithinM, numberIn(0, 20000));
    node.field("height_m", look.heightM, numberIn(0, 1000));
}

void mapLabel(const JsonNode& node, vectors::LabelClass& label) {
    mapSelection(node, label.selector, label.visibleRange);
    node.field("text", label.textKeys, mapWords);
    node.field("size", label.size, mapSizes);
    node.field("colour", label.colour, mapTone);
    node.field("halo", label.halo, mapTone);
    double icon = label.icon;
    node.field("icon", icon, numberIn(0, 0xFFFF));
    label.icon = static_cast<char32_t>(icon);
    node.field("bold", label.isBold, mapFlag);
    node.field("capitals", label.inCapitals, mapFlag);
    node.field("sign", label.isSign, mapFlag);
}

}  // namespace

void mapColour(const JsonNode& node, std::span<uint8_t> channels) {
    std::string text = fmt::format("#{:02x}", fmt::join(channels, ""));
    node.text(text);
    const std::optional<formats::Rgba> colour = vectors::parseColour(text);
    node.require(colour.has_value(), R"(a colour such as "#ff8800")");
    std::copy_n(colour->begin(), channels.size(), channels.begin());
}

void mapVectorStyle(const JsonNode& node, std::shared_ptr<const vectors::VectorStyle>& style) {
    static const auto builtin = std::make_shared<const vectors::VectorStyle>(vectors::builtinStyle());
    if (node.reads() ? node.isText() : *style == *builtin) {
        size_t only = 0;
        node.choice(only, std::to_array<std::string_view>({"builtin"}));
        style = builtin;
        return;
    }
    vectors::VectorStyle mapped = style ? *style : vectors::VectorStyle();
    node.required("classes", mapped.classes, listOf(mapClass, 1, vectors::maxStyleClasses));
    node.required("labels", mapped.labels, listOf(mapLabel, 1, vectors::maxStyleClasses));
    node.unlessEmpty("ignore", mapped.ignoredLayers, mapWords);
    node.field("own_looks", mapped.allowsOverrides, mapFlag);
    style = std::make_shared<const vectors::VectorStyle>(std::move(mapped));
}

}  // namespace geodrape::scene
