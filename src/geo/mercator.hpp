#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <glm/vec2.hpp>

#include "geo/wgs84.hpp"

namespace geodrape {

constexpr int finestZoom = 24;
constexpr int tileSizePx = 256;
/// A little short of where the map ends.
constexpr double mercatorEdgeDeg = 85.05;

/// Web Mercator from 0 to 1, x east and y south. Beyond 85.05 degrees y stays at the map's edge.
glm::dvec2 toMercator(double latDeg, double lonDeg);
double mercatorLatDeg(double y);
constexpr double mercatorLonDeg(double x) {
    return x * 360 - 180;
}

/// An XYZ tile: row 0 is the northmost.
struct TileId {
    int zoom = 0;
    uint32_t x = 0;
    uint32_t y = 0;

    static TileId containing(const glm::dvec2& mercator, int zoom);

    uint32_t tilesAcross() const { return 1U << zoom; }
    TileId parent() const { return {zoom - 1, x / 2, y / 2}; }
    /// Quadrants run north-west, north-east, south-west, south-east.
    TileId child(unsigned quadrant) const { return {zoom + 1, 2 * x + quadrant % 2, 2 * y + quadrant / 2}; }
    GeoBox bounds() const;
    bool overlaps(const GeoBox& box) const;
    /// Unique, and within 53 bits.
    uint64_t key() const { return static_cast<uint64_t>(zoom) << 48U | uint64_t{x} << 24U | y; }

    auto operator<=>(const TileId&) const = default;
};

}  // namespace geodrape

template <>
struct std::hash<geodrape::TileId> {
    size_t operator()(const geodrape::TileId& tile) const noexcept { return tile.key(); }
};
