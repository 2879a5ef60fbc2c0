#include "models/report_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/rounding.hpp"
#include "base/text.hpp"

namespace geodrape::models {
namespace {

using Json = nlohmann::ordered_json;

/// About a millimetre, the precision to which points are placed.
constexpr int degreeDecimals = 8;
constexpr int metreDecimals = 3;

std::array<double, 4> edgesOf(const geo::GeoBox& box) {
    std::array edges{box.westDeg, box.southDeg, box.eastDeg, box.northDeg};
    for (double& edge : edges) edge = rounded(edge, degreeDecimals);
    return edges;
}

/// Null if there is none.
const geo::LayerCrs* leastAccurate(const geo::LayerCrsList& all) {
    const auto errorM = [](const auto& crs) { return crs->shift.accuracyM.value_or(HUGE_VAL); };
    return all.empty() ? nullptr : std::ranges::max_element(all, {}, errorM)->get();
}

}  // namespace

std::string reportLine(std::string_view label, std::string_view value) {
    return value.empty() ? "" : fmt::format("  {:<9}{}\n", label, printable(value));
}

std::string withThousands(uint64_t number) {
    std::string digits = std::to_string(number);
    for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
    return digits;
}

std::string placeLines(const geo::LayerCrsList& crs, const std::optional<geo::GeoBox>& bounds) {
    std::string text;
    if (const geo::LayerCrs* layer = leastAccurate(crs)) {
        const geo::Crs& own = layer->own.crs;
        const std::optional<double> accuracyM = layer->shift.accuracyM;
        text += reportLine("CRS", own.label() == own.name ? own.name : own.label() + ", " + own.name);
        if (!layer->onWgs84) {
            text += reportLine("Accuracy", accuracyM ? fmt::format("{:g} m, of the datum shift to WGS84", *accuracyM)
                                                     : "unknown, of the datum shift to WGS84");
        }
    }
    if (!bounds) return text + reportLine("Bounds", "no known place");
    return text +
           reportLine("Bounds", fmt::format("{:.7f} (west, south, east, north)", fmt::join(edgesOf(*bounds), ",")));
}

void addPlaceKeys(const geo::LayerCrsList& crs, const std::optional<geo::GeoBox>& bounds, Json& json) {
    for (const char* key : {"crs", "crs_name", "operation", "accuracy"}) json[key] = nullptr;
    json["missing_grids"] = Json::array();
    if (const geo::LayerCrs* layer = leastAccurate(crs)) {
        const geo::DatumShift& shift = layer->shift;
        json["crs"] = layer->own.crs.label();
        json["crs_name"] = layer->own.crs.name;
        if (!shift.operation.empty()) json["operation"] = shift.operation;
        if (shift.accuracyM) json["accuracy"] = rounded(*shift.accuracyM, metreDecimals);
        json["missing_grids"] = shift.missingGrids;
    }
    json["bounds"] = bounds ? Json(edgesOf(*bounds)) : Json();
}

std::array<double, 2> roundedHeights(const std::array<double, 2>& heightsM) {
    return {rounded(heightsM[0], metreDecimals), rounded(heightsM[1], metreDecimals)};
}

}  // namespace geodrape::models
