#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "vectors/style/vector_style.hpp"

namespace geodrape::vectors {
namespace {

using Json = nlohmann::json;

constexpr size_t plainColours = 6;
constexpr float farthestM = 1e9F;
constexpr float largestPx = 200;

/// A JSON value, with its path for error messages.
struct Member {
    const Json& json;
    std::string path;

    [[noreturn]] void refuse(std::string_view expected) const {
        throw InputError(fmt::format("{} must be {}", path.empty() ? "a style" : printable(path), expected));
    }
    Member operator[](const std::string& key) const { return {json.at(key), path.empty() ? key : path + "." + key}; }

    /// A list's items, or else itself.
    std::vector<Member> items() const {
        if (!json.is_array()) return {*this};
        std::vector<Member> all;
        for (const Json& item : json) all.push_back({item, fmt::format("{}[{}]", path, all.size())});
        return all;
    }
    float number(float least, float most) const {
        const double value = json.is_number() ? json.get<double>() : NAN;
        if (!(value >= least && value <= most)) refuse(fmt::format("a number from {:g} to {:g}", least, most));
        return static_cast<float>(value);
    }
    std::string text() const {
        if (json.is_structured() || json.is_null()) refuse("text");
        return json.is_string() ? json.get<std::string>() : json.dump();
    }
};

/// Reads a JSON object's members. finish() refuses any member that was not asked for.
class Object {
public:
    explicit Object(Member member) : member_(std::move(member)) {
        if (!member_.json.is_object()) member_.refuse("an object");
    }
    template <class Value, class Parse>
    void read(const std::string& key, Value& into, Parse parse) {
        known_.insert(key);
        if (!member_.json.contains(key)) return;
        Value value = parse(member_[key]);
        into = std::move(value);
    }
    void readNumber(const std::string& key, float& into, float most) {
        read(key, into, [most](const Member& member) { return member.number(0, most); });
    }
    void read(const std::string& key, bool& into) {
        read(key, into, [](const Member& member) {
            if (!member.json.is_boolean()) member.refuse("true or false");
            return member.json.get<bool>();
        });
    }
    void finish() const {
        for (const auto& [key, value] : member_.json.items()) {
            if (!known_.contains(key)) member_[key].refuse(fmt::format("named one of {}", fmt::join(known_, ", ")));
        }
    }

private:
    Member member_;
    std::set<std::string> known_{"name"};
};

std::vector<std::string> alternatives(std::string_view text) {
    const std::vector<std::string_view> words = split(text, '|');
    return {words.begin(), words.end()};
}

std::vector<std::string> toWords(const Member& member) {
    std::vector<std::string> words;
    for (const Member& item : member.items()) std::ranges::move(alternatives(item.text()), std::back_inserter(words));
    return words;
}

DayNightColour toDayNightColour(const Member& member) {
    const std::vector<Member> items = member.items();
    const auto colour = [&](const Member& item) {
        const std::optional<formats::Rgba> parsed = item.json.is_string() ? parseColour(item.text()) : std::nullopt;
        if (!parsed) item.refuse(R"(a colour such as "#ff8800")");
        return *parsed;
    };
    if (items.empty() || items.size() > 2) member.refuse("a colour, or one for the day and one for the night");
    return {colour(items.front()), colour(items.back())};
}

SizeRamp toSizeRamp(const Member& member) {
    constexpr float minPx = 0.01F;
    if (!member.json.is_object()) return SizeRamp(std::max(member.number(0, largestPx), minPx));
    SizeRamp sizes(0);
    sizes.stops.clear();
    for (const auto& [key, value] : member.json.items()) {
        const double distanceM = parseNumber(key).value_or(0);
        if (distanceM < 1 || distanceM > farthestM) member[key].refuse("named by a distance in metres");
        sizes.stops.push_back({static_cast<float>(distanceM), std::max(member[key].number(0, largestPx), minPx)});
    }
    std::ranges::sort(sizes.stops, {}, &SizeRamp::Stop::distanceM);
    const bool repeats = std::ranges::adjacent_find(sizes.stops, {}, &SizeRamp::Stop::distanceM) != sizes.stops.end();
    if (sizes.stops.empty() || sizes.stops.size() > SizeRamp::maxStops || repeats)
        member.refuse("a number, or sizes at one to four different distances");
    return sizes;
}

FeatureMatch toMatch(const Member& member) {
    if (!member.json.is_object()) member.refuse("an object, or a list of them");
    FeatureMatch match;
    for (const auto& [key, value] : member.json.items()) {
        std::vector<std::string> words = toWords(member[key]);
        if (words == std::vector<std::string>{"*"}) words.clear();
        const bool isNegated = key.starts_with('!');
        if (key == "layer") {
            match.layers = std::move(words);
        } else {
            match.conditions.push_back({alternatives(key.substr(isNegated ? 1 : 0)), std::move(words), isNegated});
        }
    }
    return match;
}

template <class Parse>
auto listOf(Parse parse) {
    return [parse](const Member& member) {
        std::vector<decltype(parse(member))> list;
        if (member.json.size() > maxStyleClasses - plainColours)
            member.refuse(fmt::format("a list of at most {}", maxStyleClasses - plainColours));
        for (const Member& item : member.items()) list.push_back(parse(item));
        return list;
    };
}

void readSelection(Object& object, FeatureSelector& selector, VisibleRange& visibleRange) {
    object.read("match", selector.matches, listOf(toMatch));
    object.read("shape", selector.shape, [](const Member& member) {
        const std::string word = member.text();
        if (word != "point" && word != "line" && word != "area") member.refuse("point, line or area");
        return word == "point" ? formats::Shape::Point : word == "line" ? formats::Shape::Line : formats::Shape::Area;
    });
    object.readNumber("within", visibleRange.withinM, farthestM);
    object.readNumber("beyond", visibleRange.beyondM, farthestM);
}

StyleClass toClass(const Member& member) {
    StyleClass made;
    Object object(member);
    readSelection(object, made.selector, made.visibleRange);
    object.read("backdrop", made.isBackdrop);
    object.read("fill", made.fill, toDayNightColour);
    object.read("color", made.colour, toDayNightColour);
    object.read("colour", made.colour, toDayNightColour);
    object.read("width", made.width, toSizeRamp);
    object.readNumber("dot", made.dotPx, largestPx);
    object.read("casing", made.casing, toDayNightColour);
    object.readNumber("casingWidth", made.casingPx, largestPx);
    object.readNumber("casingWithin", made.casingWithinM, farthestM);
    object.read("dashes", made.dashesPx, [](const Member& dashes) {
        const std::vector<Member> items = dashes.items();
        if (items.size() != 2) dashes.refuse("the lengths of a dash and of a gap");
        return std::array{items[0].number(0.5F, largestPx), items[1].number(0.5F, largestPx)};
    });
    object.read("flat", made.liesFlat);
    object.read("walls", made.walls, toDayNightColour);
    object.readNumber("wallsWithin", made.wallsWithinM, 20000);
    object.readNumber("height", made.heightM, 1000);
    object.finish();
    if (!made.fill && (!made.colour || made.isBackdrop)) member.refuse("given a fill or a colour");
    return made;
}

LabelClass toLabelClass(const Member& member) {
    LabelClass made;
    Object object(member);
    readSelection(object, made.selector, made.visibleRange);
    object.read("text", made.textKeys, toWords);
    object.read("size", made.size, toSizeRamp);
    object.read("color", made.colour, toDayNightColour);
    object.read("colour", made.colour, toDayNightColour);
    object.read("halo", made.halo, toDayNightColour);
    object.read("icon", made.icon, [](const Member& icon) {
        if (!findIcon(icon.text())) icon.refuse("the name of an icon, such as dot, pin or star");
        return *findIcon(icon.text());
    });
    object.read("bold", made.isBold);
    object.read("capitals", made.inCapitals);
    object.read("sign", made.isSign);
    object.finish();
    return made;
}

VectorStyle toStyle(const Json& json) {
    Object object({json, ""});
    if (json.contains("layers") && json.contains("sources"))
        throw InputError("it is a MapLibre style, and geodrape has a format of its own");
    int version = 1;
    object.read("version", version, [](const Member& member) {
        if (member.json != 1) member.refuse("1; a later one needs a newer geodrape");
        return 1;
    });
    VectorStyle style;
    object.read("classes", style.classes, listOf(toClass));
    object.read("labels", style.labels, listOf(toLabelClass));
    object.read("ignore", style.ignoredLayers, toWords);
    object.finish();
    const VectorStyle plain = plainStyle(plainColours);
    style.classes.insert(style.classes.end(), plain.classes.begin(), plain.classes.end());
    style.labels.insert(style.labels.end(), plain.labels.begin(), plain.labels.end());
    return style;
}

}  // namespace

VectorStyle parseStyle(std::string_view json, std::string_view subject) {
    const auto limitDepth = [](int depth, Json::parse_event_t, Json&) {
        if (depth > 16) throw InputError("it is nested more deeply than any style");
        return true;
    };
    try {
        return toStyle(Json::parse(json, limitDepth, true, true));
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        throw InputError(subject, printable(message.substr(message.find(' ') + 1, 200)));
    } catch (const InputError& error) {
        throw InputError(subject, error.what());
    }
}

}  // namespace geodrape::vectors
