#pragma once

#include "formats/vector/feature_table.hpp"
#include "geo/mercator.hpp"
#include "vectors/geometry/plane.hpp"

namespace geodrape::vectors {

/// The features of a source tile, or of a whole file as tile 0/0/0, with a spatial index. Immutable.
class FeatureSet {
public:
    /// One feature's bounds, and its indices in tables().
    struct Entry {
        Rect bounds;
        uint32_t table;
        uint32_t feature;
    };
    /// Transforms points to the coordinates of a render tile (the map square that is being built), which run from 0 to
    /// 1 across it.
    struct Mapping {
        glm::dvec2 origin;
        double scale;

        glm::dvec2 operator()(const glm::dvec2& point) const { return (point - origin) * scale; }
        Rect operator()(const Rect& rect) const { return {(*this)(rect.min), (*this)(rect.max)}; }
        Ring operator()(std::span<const glm::dvec2> points) const;
    };
    /// A feature that find() has found, with the transform of its points.
    struct Found {
        const Entry* entry;
        Mapping toRenderTile;
    };

    /// Points run from 0 to 1 across the tile.
    FeatureSet(geo::TileId tile, std::vector<formats::FeatureTable> tables);

    const geo::TileId& tile() const { return tile_; }
    const std::vector<formats::FeatureTable>& tables() const { return tables_; }
    const std::vector<Entry>& entries() const { return entries_; }
    const Rect& bounds() const { return bounds_; }
    size_t bytes() const;

    /// Finds the features whose bounds touch `rect`, which is in the coordinates of `renderTile`. With `wraps`, a
    /// feature that crosses the antimeridian is also found on the other side.
    std::vector<Found> find(geo::TileId renderTile, const Rect& rect, bool wraps) const;

private:
    geo::TileId tile_;
    std::vector<formats::FeatureTable> tables_;
    /// Sorted in Morton order, so that each group of consecutive entries has tight bounds.
    std::vector<Entry> entries_;
    /// The bounds of each such group.
    std::vector<Rect> groups_;
    Rect bounds_;
};

/// The ancestor at a zoom that is no finer than the tile's.
inline geo::TileId ancestorOf(geo::TileId tile, int zoom) {
    return {zoom, tile.x >> (tile.zoom - zoom), tile.y >> (tile.zoom - zoom)};
}

/// A tile's square in Mercator, where the map runs from 0 to 1.
inline Rect squareOf(geo::TileId tile) {
    const double side = 1.0 / tile.tilesAcross();
    return {glm::dvec2(tile.x, tile.y) * side, glm::dvec2(tile.x + 1, tile.y + 1) * side};
}

/// The metres on the ground per unit of normalised Mercator at `y`: the width of the whole map at that scale.
inline double mapWidthM(double y) {
    return geo::equatorLengthM / std::cosh(std::numbers::pi * (1 - 2 * y));
}

inline geo::Geodetic placeAt(const glm::dvec2& mercator, double heightM = 0) {
    return {geo::mercatorLatDeg(mercator.y), geo::mercatorLonDeg(mercator.x - std::floor(mercator.x)), heightM};
}

}  // namespace geodrape::vectors
