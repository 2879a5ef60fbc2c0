#pragma once

#include <fmt/format.h>

#include "formats/vector/mvt.hpp"
#include "geo/wgs84.hpp"

namespace geodrape::test {

using Points = std::vector<glm::dvec2>;
using Attributes = std::vector<std::pair<std::string, std::string>>;

/// The first part of an area is its outer ring.
inline void addFeature(formats::FeatureTable& table, formats::Shape shape, const std::vector<Points>& parts,
                       const Attributes& attributes = {}) {
    for (const Points& part : parts) table.addPart(part, shape == formats::Shape::Area && &part != parts.data());
    for (const auto& [key, value] : attributes) table.addAttribute(key, value);
    table.endFeature(shape);
}

inline formats::FeatureTable tableOf(std::string name, formats::Shape shape, const std::vector<Points>& parts,
                                     const Attributes& attributes = {}) {
    formats::FeatureTable table;
    table.name = std::move(name);
    addFeature(table, shape, parts, attributes);
    return table;
}

inline Points square(double least, double most) {
    return {{least, least}, {most, least}, {most, most}, {least, most}};
}

/// A GeoJSON feature whose points are metres east and north of a place. `properties` are the members of an object.
inline std::string geoJsonFeature(const geo::Geodetic& origin, formats::Shape shape, const std::vector<Points>& parts,
                                  std::string_view properties = "") {
    std::vector<std::string> lists;
    for (Points part : parts) {
        if (shape == formats::Shape::Area) part.push_back(part.front());
        std::vector<std::string> pairs;
        for (const glm::dvec2& point : part) {
            const geo::Geodetic place =
                geo::toGeodetic(geo::toEcef(origin) + geo::enuAxes(origin) * glm::dvec3(point, 0));
            pairs.push_back(fmt::format("[{}, {}]", place.lonDeg, place.latDeg));
        }
        lists.push_back(
            fmt::format(fmt::runtime(shape == formats::Shape::Point ? "{}" : "[{}]"), fmt::join(pairs, ", ")));
    }
    const char* type = std::array{"MultiPoint", "MultiLineString", "Polygon"}[static_cast<size_t>(shape)];
    return fmt::format(
        R"({{"type": "Feature", "properties": {{{}}}, "geometry": {{"type": "{}", "coordinates": [{}]}}}})", properties,
        type, fmt::join(lists, ", "));
}

inline std::string geoJson(const std::vector<std::string>& features) {
    return fmt::format(R"({{"type": "FeatureCollection", "features": [{}]}})", fmt::join(features, ", "));
}

}  // namespace geodrape::test
