// How a project spells each type of value in a vector style. The members are listed in vectors/style/style_members.hpp.
#include "scene/project/style_mapping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "vectors/style/style_members.hpp"
#include "vectors/style/vector_style.hpp"

namespace geodrape::scene {
namespace {

void mapStyleValue(const JsonNode& node, bool& flag) {
    node.flag(flag);
}

void mapStyleValue(const JsonNode& node, formats::Shape& shape) {
    oneOf(vectors::styleShapeNames)(node, shape);
}

void mapStyleValue(const JsonNode& node, char32_t& icon) {
    double code = icon;
    node.number(code, 0, 0xFFFF);
    icon = static_cast<char32_t>(code);
}

void mapStyleValue(const JsonNode& node, std::array<float, 2>& dashesPx) {
    node.items(2, 2, 2, [&](const JsonNode& item, size_t index) {
        item.number(dashesPx[index], vectors::shortestDashPx, vectors::largestStylePx);
    });
}

void mapStyleValue(const JsonNode& node, vectors::DayNightColour& colours) {
    mapColour(node.member("day"), colours.day);
    mapColour(node.member("night"), colours.night);
}

void mapStyleValue(const JsonNode& node, vectors::SizeRamp& sizes) {
    using Stop = vectors::SizeRamp::Stop;
    const auto mapStop = [](const JsonNode& item, Stop& stop) {
        item.required("distance_m", stop.distanceM,
                      numberIn(vectors::nearestRampStopM, vectors::largestStyleDistanceM));
        item.required("px", stop.px, numberIn(vectors::smallestRampPx, vectors::largestStylePx));
    };
    listOf(mapStop, 1, vectors::SizeRamp::maxStops)(node, sizes.stops);
    node.require(std::ranges::adjacent_find(sizes.stops, std::greater_equal(), &Stop::distanceM) == sizes.stops.end(),
                 "in the order of their distances");
}

void mapStyleValue(const JsonNode& node, std::vector<vectors::FeatureMatch>& matches) {
    const auto mapCondition = [](const JsonNode& item, vectors::FeatureMatch::Condition& condition) {
        item.field("keys", condition.keys, listOf(mapText));
        item.field("values", condition.values, listOf(mapText));
        item.field("negated", condition.isNegated, mapFlag);
    };
    const auto mapMatch = [&](const JsonNode& item, vectors::FeatureMatch& match) {
        item.field("layers", match.layers, listOf(mapText));
        item.field("conditions", match.conditions, listOf(mapCondition));
    };
    listOf(mapMatch, 0, vectors::maxStyleClasses)(node, matches);
}

/// The visitor for forEachStyleMember() that reads or writes the members of one object.
struct StyleMemberMapper {
    const JsonNode& node;

    template <class Value>
    void operator()(const vectors::StyleKey& key, Value& value) const {
        node.field(key.inProject, value, [](const JsonNode& member, auto& held) { mapStyleValue(member, held); });
    }
    /// Infinity, which means no limit, is left out.
    void operator()(const vectors::StyleKey& key, float& number, double most) const {
        if (node.reads() || std::isfinite(number)) node.field(key.inProject, number, numberIn(0, most));
    }
    void operator()(const vectors::StyleKey& key, std::vector<std::string>& words) const {
        if (node.reads() || !words.empty() || !key.isOmittedIfEmpty) node.field(key.inProject, words, listOf(mapText));
    }
    void operator()(const vectors::StyleKey& key, std::vector<vectors::StyleClass>& classes) const {
        const auto mapClass = [](const JsonNode& item, vectors::StyleClass& rule) {
            vectors::forEachStyleMember(rule, StyleMemberMapper{item});
            item.require(rule.fill || !rule.isBackdrop, "given a fill, since it is a backdrop");
        };
        node.required(key.inProject, classes, listOf(mapClass, 1, vectors::maxStyleClasses));
    }
    void operator()(const vectors::StyleKey& key, std::vector<vectors::LabelClass>& labels) const {
        const auto mapLabel = [](const JsonNode& item, vectors::LabelClass& label) {
            vectors::forEachStyleMember(label, StyleMemberMapper{item});
        };
        node.required(key.inProject, labels, listOf(mapLabel, 1, vectors::maxStyleClasses));
    }
};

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
    vectors::forEachStyleMember(mapped, StyleMemberMapper{node});
    style = std::make_shared<const vectors::VectorStyle>(std::move(mapped));
}

}  // namespace geodrape::scene
