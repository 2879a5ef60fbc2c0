#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "geo/camera.hpp"
#include "geo/geo_volume.hpp"
#include "geo/mercator.hpp"

namespace geodrape {

/// Each zoom's tiles fit a square of this many, which may wrap at 180 degrees.
constexpr int windowTiles = 16;

/// Where a map has tiles.
struct MapCoverage {
    int minZoom = 0;
    int maxZoom = finestZoom;
    GeoBox bounds;

    bool has(const TileId& tile) const { return tile.zoom >= minZoom && leadsTo(tile); }
    /// Whether it has this tile or any under it.
    bool leadsTo(const TileId& tile) const { return tile.zoom <= maxZoom && tile.overlaps(bounds); }
    bool operator==(const MapCoverage&) const = default;
};

/// The heights of the drawn ground. It never changes.
class GroundExtent {
public:
    virtual ~GroundExtent() = default;
    /// Holds all the ground in the box.
    virtual GeoVolume volumeOver(const GeoBox& box) const = 0;
};

/// All that a selection depends on.
struct SelectionInput {
    View view;
    bool globe = true;
    /// Around the parts of meshes and clouds that wear the map.
    std::vector<GeoVolume> surfaces;
    std::vector<MapCoverage> maps{{}};
    /// The widest that a texel may be on screen.
    double texelPx = 1.4;
    /// A tile takes one atlas slot for each map that has it.
    size_t maxSlots = SIZE_MAX;
    /// Null for the bare ellipsoid.
    std::shared_ptr<const GroundExtent> relief;

    bool operator==(const SelectionInput&) const = default;
};

struct TileSelection {
    /// The most needed first, and each after its parent.
    std::vector<TileId> tiles;
    size_t slots = 0;
    /// Every pixel must ask for this many zooms fewer, for want of slots.
    double zoomShortfall = 0;
};

/// The ground under tiles. Its boxes are most of a selection's work, and the next selection needs nearly the same.
class TileGrounds {
public:
    struct Ground {
        GeoVolume volume;
        OrientedBox solid;
        /// Of the latitude nearest the equator.
        double cosLat = 1;
        /// Of the relief that its heights are from.
        uint64_t version = 0;
    };

    /// Before each selection. Null for the bare ellipsoid.
    void setRelief(const std::shared_ptr<const GroundExtent>& relief);
    const Ground& under(const TileId& tile);

private:
    std::shared_ptr<const GroundExtent> relief_;
    uint64_t version_ = 1;
    std::unordered_map<TileId, Ground> known_;
};

/// Walks the quad-tree from tile 0/0/0 to the tiles that some pixel may ask for, and keeps all their ancestors.
TileSelection selectTiles(const SelectionInput& input, TileGrounds& grounds);
TileSelection selectTiles(const SelectionInput& input);

}  // namespace geodrape
