#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "analysis/answer_text.hpp"
#include "analysis/map_grid.hpp"
#include "base/rounding.hpp"

namespace geodrape::analysis {
namespace {

using Json = nlohmann::ordered_json;
using Kind = Measurement::Kind;
using Unit = Figure::Unit;

Json toJson(const Figure& figure) {
    return std::visit(
        [&]<class Value>(const Value& value) -> Json {
            if constexpr (std::is_same_v<Value, std::monostate>) {
                return nullptr;
            } else if constexpr (std::is_same_v<Value, double>) {
                if (figure.unit == Unit::None && std::isfinite(value)) return std::lround(value);
                return rounded(value, storedDecimals(figure.unit));
            } else {
                return value;
            }
        },
        figure.value);
}

void addFigures(Json& json, const Answer& answer) {
    for (const Figure& figure : answer.figures) json[std::string(figure.key)] = toJson(figure);
}

Json gridJson(const geo::Geodetic& place, const MapGrid& grid) {
    const glm::dvec3 at = grid.toGrid(place);
    const int decimals = storedDecimals(grid.isProjected() ? Unit::Coordinate : Unit::Degrees);
    return {rounded(at.x, decimals), rounded(at.y, decimals), rounded(at.z, 4)};
}

void addPlaces(Json& json, const Answer& answer, const MapGrid* grid) {
    if (grid == nullptr) return;
    json["grid_crs"] = grid->crs().label();
    json["grid_unit"] = grid->unitText();
    json["z_unit"] = grid->zUnitText();
    for (const geo::Geodetic& place : answer.points) json["grid_points"].push_back(gridJson(place, *grid));
}

void addSourcesAndWarnings(Json& json, const Answer& answer) {
    json["sources"] = Json::array();
    for (const auto& [name, share] : answer.sources)
        json["sources"].push_back({{"name", name}, {"share", rounded(share, 6)}});
    json["warnings"] = answer.notes;
}

std::string dump(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

std::string answerJson(const Answer& answer, bool withPath, const MapGrid* placesIn) {
    Json json = Json::object();
    addFigures(json, answer);
    addPlaces(json, answer, placesIn);
    for (size_t i = 0; withPath && i < answer.path.size(); ++i) {
        json["distances"].push_back(rounded(answer.path[i].distanceM, 4));
        json["heights"].push_back(rounded(answer.path[i].place.heightM, 4));
        if (placesIn != nullptr) json["grid_path"].push_back(gridJson(answer.path[i].place, *placesIn));
    }
    addSourcesAndWarnings(json, answer);
    return dump(json);
}

std::string answersJson(std::span<const NamedAnswer> answers, const MapGrid* placesIn) {
    Json all = Json::array();
    for (const auto& [name, asked, answer] : answers) {
        Json json{{"name", name}, {"kind", kindName(asked.kind)}};
        // An outline that cannot be measured still has the keys that a script reads from each.
        if (asked.kind == Kind::Volume) json.update({{"cut", nullptr}, {"fill", nullptr}, {"net", nullptr}});
        if (hasOutline(asked.kind)) json.update({{"area", nullptr}, {"perimeter", nullptr}});
        addFigures(json, answer);
        addPlaces(json, answer, placesIn);
        addSourcesAndWarnings(json, answer);
        all.push_back(std::move(json));
    }
    return dump(all);
}

std::string listJson(std::string_view key, std::span<const double> metres, const Answer& answer,
                     const MapGrid* placesIn) {
    Json list = Json::array();
    for (const double value : metres) list.push_back(rounded(value, 4));
    Json json{{key, list}};
    addPlaces(json, answer, placesIn);
    addSourcesAndWarnings(json, answer);
    return dump(json);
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
    Json properties = Json::object();
    addFigures(properties, answer);
    collection["features"].push_back({{"type", "Feature"},
                                      {"properties", properties},
                                      {"geometry", {{"type", "LineString"}, {"coordinates", line}}}});
    return dump(collection);
}

}  // namespace geodrape::analysis
