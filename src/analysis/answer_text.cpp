#include "analysis/answer_text.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/rounding.hpp"
#include "base/text.hpp"
#include "geo/length_unit.hpp"

namespace geodrape {
namespace {

using Json = nlohmann::ordered_json;
using Unit = Figure::Unit;

std::string formatNumber(double value, Unit unit, bool feet) {
    const auto inUnits = [&](int power, const char* mark) {
        const double number = feet ? value / std::pow(footM, power) : value;
        const int decimals = power == 1 || std::abs(number) < 1000 ? 2 : 0;
        return fmt::format("{:.{}f} {}{}", rounded(number, decimals), decimals, feet ? "ft" : "m", mark);
    };
    switch (unit) {
        case Unit::Length: return inUnits(1, "");
        case Unit::Area: return inUnits(2, "²");
        case Unit::Volume: return inUnits(3, "³");
        case Unit::Angle: return fmt::format("{:.1f}°", value);
        case Unit::Degrees: return fmt::format("{:.8f}°", rounded(value, 8));
        case Unit::Share: return fmt::format("{:.1f}%", 100 * value);
        case Unit::Bearing: return fmt::format("{:.4f}°", value);
        case Unit::Coordinate: return fmt::format("{:.3f}", rounded(value, 3));
        case Unit::Factor: return fmt::format("{:.8f}", value);
        case Unit::None: break;
    }
    // Such a number may be a coordinate in degrees.
    return fmt::format("{}", rounded(value, std::abs(value) <= 360 ? 8 : 4));
}

Json toJson(const Figure& figure) {
    return std::visit(
        [&]<class Value>(const Value& value) -> Json {
            if constexpr (std::is_same_v<Value, std::monostate>) {
                return nullptr;
            } else if constexpr (std::is_same_v<Value, double>) {
                if (figure.unit == Unit::None) return std::lround(value);
                return rounded(value, figure.unit == Unit::Degrees ? 10 : 4);
            } else {
                return value;
            }
        },
        figure.value);
}

Json figuresJson(const Answer& answer) {
    Json json = Json::object();
    for (const Figure& figure : answer.figures) json[std::string(figure.key)] = toJson(figure);
    return json;
}

std::string dump(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

/// A spreadsheet runs a field that starts like a formula, even a quoted one.
std::string csvText(std::string_view text) {
    const std::string clean = printable(text);
    std::string field = trimmed(clean).find_first_of("=+-@") == 0 ? "\"'" : "\"";
    for (const char letter : clean) field.append(letter == '"' ? 2 : 1, letter);
    return field + '"';
}

}  // namespace

std::string formatFigure(const Figure& figure, bool feet) {
    if (const auto* text = std::get_if<std::string>(&figure.value)) return printable(*text);
    if (const auto* holds = std::get_if<bool>(&figure.value)) return *holds ? "yes" : "no";
    if (const auto* three = std::get_if<std::vector<double>>(&figure.value)) {
        return fmt::format("{}, {}, {}", formatNumber(three->at(0), figure.unit, feet),
                           formatNumber(three->at(1), figure.unit, feet),
                           formatNumber(three->at(2), figure.unit == Unit::Degrees ? Unit::Length : figure.unit, feet));
    }
    const auto* number = std::get_if<double>(&figure.value);
    return number == nullptr ? "" : std::isnan(*number) ? "no data" : formatNumber(*number, figure.unit, feet);
}

std::string answerText(const Answer& answer, bool feet) {
    std::string text;
    for (const Figure& figure : answer.figures) {
        if (const std::string value = formatFigure(figure, feet); !value.empty())
            text += fmt::format("{}: {}\n", figure.label, value);
    }
    for (const std::string& note : answer.notes) text += note + "\n";
    return text;
}

std::string answerJson(const Answer& answer, bool withPath) {
    Json json = figuresJson(answer);
    for (size_t i = 0; withPath && i < answer.path.size(); ++i) {
        json["distances"].push_back(rounded(answer.path[i].distanceM, 4));
        json["heights"].push_back(rounded(answer.path[i].place.heightM, 4));
    }
    json["warnings"] = answer.notes;
    return dump(json);
}

std::string listText(std::span<const double> metres, bool feet) {
    std::string text;
    for (const double value : metres)
        text += std::isnan(value) ? "no data\n" : fmt::format("{:.4f}\n", rounded(feet ? value / footM : value, 4));
    return text;
}

std::string listJson(std::string_view key, std::span<const double> metres) {
    Json list = Json::array();
    for (const double value : metres) list.push_back(rounded(value, 4));
    return dump({{key, list}});
}

std::string profileCsv(std::span<const ProfilePoint> path, bool feet) {
    const double unitM = feet ? footM : 1;
    std::string csv = fmt::format("distance_{0},height_{0},latitude,longitude,source\n", feet ? "ft" : "m");
    for (const auto& [distanceM, place, source] : path) {
        const bool known = !std::isnan(place.heightM);
        csv += fmt::format("{:.3f},{},{:.8f},{:.8f},{}\n", distanceM / unitM,
                           known ? fmt::format("{:.3f}", place.heightM / unitM) : "", place.latDeg, place.lonDeg,
                           known ? csvText(source.empty() ? "terrain" : source) : "");
    }
    return csv;
}

std::string pathGeoJson(const Answer& answer) {
    Json collection{{"type", "FeatureCollection"}, {"features", Json::array()}};
    if (answer.path.empty()) return dump(collection);
    // A position has numbers only, and all of a line's have as many.
    const bool hasHeights =
        std::ranges::none_of(answer.path, [](const ProfilePoint& point) { return std::isnan(point.place.heightM); });
    Json line = Json::array();
    double lonDeg = answer.path.front().place.lonDeg;
    for (const ProfilePoint& point : answer.path) {
        // It runs on past 180 degrees, or a map would draw it round the world.
        lonDeg += std::remainder(point.place.lonDeg - lonDeg, 360);
        line.push_back({rounded(lonDeg, 9), rounded(point.place.latDeg, 9)});
        if (hasHeights) line.back().push_back(rounded(point.place.heightM, 3));
    }
    collection["features"].push_back({{"type", "Feature"},
                                      {"properties", figuresJson(answer)},
                                      {"geometry", {{"type", "LineString"}, {"coordinates", line}}}});
    return dump(collection);
}

}  // namespace geodrape
