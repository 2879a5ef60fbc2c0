#pragma once

#include <filesystem>
#include <glm/vec2.hpp>
#include <span>
#include <string>

namespace geodrape::tiles {

/// The size and georeferencing of a GeoTIFF to write.
struct GeoTiffLayout {
    glm::ivec2 size{0};
    /// An EPSG code or a PROJ string.
    std::string crs;
    /// The north-west corner, and a pixel's sides, in the system's units.
    glm::dvec2 corner{0};
    glm::dvec2 pixel{1};
    double noData = 0;
};

/// Writes one compressed band of uint8_t or float, in rows from the north, atomically. Throws InputError.
template <class Value>
void writeGeoTiff(const std::filesystem::path& path, const GeoTiffLayout& layout, std::span<const Value> values);

}  // namespace geodrape::tiles
