#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <glm/vec2.hpp>

#include "geo/wgs84.hpp"

namespace geodrape::geo {

constexpr int finestZoom = 24;
constexpr int tileSizePx = 256;
/// Just inside Web Mercator's latitude limit of 85.0511 degrees.
constexpr double mercatorEdgeDeg = 85.05;

/// Normalised Web Mercator coordinates from 0 to 1, with x east and y south. y is clamped at the latitude limit.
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
    /// A number that identifies the tile. It fits in 53 bits, so a double holds it exactly.
    uint64_t key() const { return static_cast<uint64_t>(zoom) << 48U | uint64_t{x} << 24U | y; }

    auto operator<=>(const TileId&) const = default;
};

}  // namespace geodrape::geo

template <>
struct std::hash<geodrape::geo::TileId> {
    size_t operator()(const geodrape::geo::TileId& tile) const noexcept { return tile.key(); }
};
