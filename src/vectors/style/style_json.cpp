// How a style file spells each type of value. The members are listed in style_members.hpp.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/json/json_reader.hpp"
#include "vectors/style/style_members.hpp"
#include "vectors/style/vector_style.hpp"

namespace geodrape::vectors {
namespace {

using formats::JsonValue;

constexpr size_t plainColours = 6;

/// A list's items, or else the value itself.
std::vector<JsonValue> oneOrMany(const JsonValue& value) {
    return value.isList() ? value.items() : std::vector{value};
}

std::vector<std::string> alternatives(std::string_view text) {
    const std::vector<std::string_view> words = split(text, '|');
    return {words.begin(), words.end()};
}

void readStyleValue(const JsonValue& value, bool& flag) {
    flag = value.flag();
}

void readStyleValue(const JsonValue& value, float& number, double most) {
    number = static_cast<float>(value.numberIn(0, most));
}

void readStyleValue(const JsonValue& value, std::vector<std::string>& words) {
    words.clear();
    for (const JsonValue& item : oneOrMany(value)) {
        const std::string text = item.isNumber() || item.isFlag() ? item.json() : std::string(item.text());
        std::ranges::move(alternatives(text), std::back_inserter(words));
    }
}

void readStyleValue(const JsonValue& value, formats::Shape& shape) {
    shape = styleShapeNames.at(value.choice(namesIn(styleShapeNames))).value;
}

void readStyleValue(const JsonValue& value, char32_t& icon) {
    const std::optional<char32_t> found = value.isText() ? findIcon(value.text()) : std::nullopt;
    value.require(found.has_value(), "the name of an icon, such as dot, pin or star");
    icon = *found;
}

void readStyleValue(const JsonValue& value, std::array<float, 2>& dashesPx) {
    value.require(value.isList() && value.itemCount() == 2, "the lengths of a dash and of a gap");
    for (size_t i = 0; i < dashesPx.size(); ++i)
        dashesPx[i] = static_cast<float>(value.item(i).numberIn(shortestDashPx, largestStylePx));
}

void readStyleValue(const JsonValue& value, DayNightColour& colours) {
    const auto colour = [](const JsonValue& item) {
        const std::optional<formats::Rgba> parsed = item.isText() ? parseColour(item.text()) : std::nullopt;
        item.require(parsed.has_value(), R"(a colour such as "#ff8800")");
        return *parsed;
    };
    const std::vector<JsonValue> items = oneOrMany(value);
    value.require(!items.empty() && items.size() <= 2, "a colour, or one for the day and one for the night");
    colours = {colour(items.front()), colour(items.back())};
}

void readStyleValue(const JsonValue& value, SizeRamp& sizes) {
    const auto sizePx = [](const JsonValue& size) {
        return static_cast<float>(std::max(size.numberIn(0, largestStylePx), smallestRampPx));
    };
    if (!value.isObject()) {
        sizes = SizeRamp(sizePx(value));
        return;
    }
    sizes.stops.clear();
    for (const std::string& key : value.keys()) {
        const double distanceM = parseNumber(key).value_or(0);
        value[key].require(distanceM >= nearestRampStopM && distanceM <= largestStyleDistanceM,
                           "named by a distance in metres");
        sizes.stops.push_back({static_cast<float>(distanceM), sizePx(value[key])});
    }
    std::ranges::sort(sizes.stops, {}, &SizeRamp::Stop::distanceM);
    const bool repeats = std::ranges::adjacent_find(sizes.stops, {}, &SizeRamp::Stop::distanceM) != sizes.stops.end();
    value.require(!sizes.stops.empty() && sizes.stops.size() <= SizeRamp::maxStops && !repeats,
                  "a number, or sizes at one to four different distances");
}

void readStyleValue(const JsonValue& value, FeatureMatch& match) {
    value.require(value.isObject(), "an object, or a list of them");
    for (const std::string& key : value.keys()) {
        std::vector<std::string> words;
        readStyleValue(value[key], words);
        if (words == std::vector<std::string>{"*"}) words.clear();
        const bool isNegated = key.starts_with('!');
        if (key == "layer") {
            match.layers = std::move(words);
        } else {
            match.conditions.push_back({alternatives(key.substr(isNegated ? 1 : 0)), std::move(words), isNegated});
        }
    }
}

void readStyleValue(const JsonValue& value, StyleClass& rule);
void readStyleValue(const JsonValue& value, LabelClass& label);

template <class Value>
void readStyleValue(const JsonValue& value, std::optional<Value>& optional) {
    readStyleValue(value, optional.emplace());
}

template <class Item>
void readStyleValue(const JsonValue& value, std::vector<Item>& list) {
    constexpr size_t mostItems = maxStyleClasses - plainColours;
    if (value.isList() && value.itemCount() > mostItems)
        value.refuse(fmt::format("must be a list of at most {}", mostItems));
    list.clear();
    for (const JsonValue& item : oneOrMany(value)) readStyleValue(item, list.emplace_back());
}

/// Refuses any member that is neither one of the part's nor already `known`, since it is probably misspelt.
template <class Part>
void readStyleMembers(const JsonValue& object, Part& part, std::set<std::string> known) {
    const std::vector<std::string> keys = object.keys();
    forEachStyleMember(part, [&](const StyleKey& key, auto& value, auto... most) {
        for (const char* name : {key.aliasInFile, key.inFile}) {
            if (!name) continue;
            known.insert(name);
            if (const JsonValue member = object[name]; member.exists()) readStyleValue(member, value, most...);
        }
    });
    for (const std::string& key : keys) {
        if (!known.contains(key)) object[key].refuse(fmt::format("must be named one of {}", fmt::join(known, ", ")));
    }
}

void readStyleValue(const JsonValue& value, StyleClass& rule) {
    readStyleMembers(value, rule, {"name"});
    value.require(rule.fill || (rule.colour && !rule.isBackdrop), "given a fill or a colour");
}

void readStyleValue(const JsonValue& value, LabelClass& label) {
    readStyleMembers(value, label, {"name"});
}

}  // namespace

VectorStyle parseStyle(std::string_view json, std::string_view subject) {
    const formats::JsonDocument document(
        json, {.subject = subject, .complaint = "it is not a valid style", .allowsComments = true});
    const JsonValue root = document.root();
    if (root["layers"].exists() && root["sources"].exists())
        throw InputError(subject, "it is a MapLibre style, and geodrape has a format of its own");
    if (const JsonValue version = root["version"]; version.exists())
        version.require(version.isNumber() && version.number() == 1, "1; a later one needs a newer geodrape");

    VectorStyle style;
    readStyleMembers(root, style, {"name", "version"});
    const VectorStyle plain = plainStyle(plainColours);
    style.classes.insert(style.classes.end(), plain.classes.begin(), plain.classes.end());
    style.labels.insert(style.labels.end(), plain.labels.begin(), plain.labels.end());
    return style;
}

}  // namespace geodrape::vectors
