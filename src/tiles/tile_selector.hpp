#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "geo/camera.hpp"
#include "geo/geo_volume.hpp"
#include "geo/mercator.hpp"

namespace geodrape::tiles {

/// The selected tiles of each zoom fit in a square this many tiles wide, which may wrap at 180 degrees.
constexpr int windowTiles = 16;

/// Where a map has tiles.
struct MapCoverage {
    int minZoom = 0;
    int maxZoom = geo::finestZoom;
    geo::GeoBox bounds;

    bool has(const geo::TileId& tile) const { return tile.zoom >= minZoom && leadsTo(tile); }
    /// Whether it has this tile or any of its descendants.
    bool leadsTo(const geo::TileId& tile) const { return tile.zoom <= maxZoom && tile.overlaps(bounds); }
    bool operator==(const MapCoverage&) const = default;
};

/// Gives the height range of the drawn terrain over an area. Immutable.
class GroundExtent {
public:
    virtual ~GroundExtent() = default;
    /// A volume that contains all the terrain in the box.
    virtual geo::GeoVolume volumeOver(const geo::GeoBox& box) const = 0;
};

/// All that a selection depends on.
struct SelectionInput {
    geo::View view;
    bool globe = true;
    /// Bounding volumes of the parts of meshes and clouds that the map is draped on.
    std::vector<geo::GeoVolume> surfaces;
    std::vector<MapCoverage> maps{{}};
    /// The LOD threshold: the widest that a texel may be on screen, in pixels. It is imagery's screen-space error.
    double texelPx = 1.4;
    /// The most atlas slots to use. A tile takes one slot for each map that has it.
    size_t maxSlots = SIZE_MAX;
    /// The terrain's height ranges. Null for the bare ellipsoid.
    std::shared_ptr<const GroundExtent> relief;

    bool operator==(const SelectionInput&) const = default;
};

/// The map tiles that a view needs.
struct TileSelection {
    /// The most needed first, and each after its parent.
    std::vector<geo::TileId> tiles;
    /// The number of atlas slots that the tiles take, over all maps.
    size_t slots = 0;
    /// The LOD bias: how many zooms coarser every pixel must sample, because the atlas is short of slots.
    double zoomShortfall = 0;
};

/// Caches the bounding volumes of tiles. They are most of a selection's work, and the next one needs nearly the same.
class TileBoundsCache {
public:
    struct Ground {
        geo::GeoVolume volume;
        /// An ECEF bounding box of `volume`.
        geo::OrientedBox solid;
        /// The cosine of the tile's latitude nearest the equator.
        double cosLat = 1;
        /// The version of the terrain that the heights came from.
        uint64_t version = 0;
    };

    /// Call before each selection. Null means the bare ellipsoid.
    void setRelief(const std::shared_ptr<const GroundExtent>& relief);
    const Ground& under(const geo::TileId& tile);

private:
    std::shared_ptr<const GroundExtent> relief_;
    uint64_t version_ = 1;
    std::unordered_map<geo::TileId, Ground> known_;
};

/// LOD selection for maps: walks the quadtree from tile 0/0/0 to the tiles that some pixel may sample, and keeps all
/// their ancestors.
TileSelection selectTiles(const SelectionInput& input, TileBoundsCache& grounds);
TileSelection selectTiles(const SelectionInput& input);

}  // namespace geodrape::tiles
