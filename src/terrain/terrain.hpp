#pragma once

#include <memory>
#include <vector>

#include "geo/wgs84.hpp"

namespace geodrape::terrain {

class DeltaGrid;
struct HeightSource;

/// One elevation source of a terrain.
struct TerrainInput {
    std::shared_ptr<const HeightSource> source;
    /// Whether its heights are offsets that are added to those of the other sources.
    bool adds = false;

    bool operator==(const TerrainInput&) const = default;
};

/// Everything that determines the ground's height: the elevation sources and the user's edits.
struct Terrain {
    /// Where sources overlap, the finest wins. Of two that are equally fine, the later wins.
    std::vector<TerrainInput> inputs;
    /// Whether the sea is left out, so that its floor shows.
    bool seaFloor = false;
    /// Offsets added on top of the sources. May be null.
    std::shared_ptr<const DeltaGrid> edits;

    bool isEmpty() const { return inputs.empty() && !edits; }

    /// The smallest pixel size of any source in the box; infinite where there is none.
    double finestPixelM(const geo::GeoBox& box) const;
    /// The smallest cell size of any edit in the box; infinite where there is none.
    double finestEditM(const geo::GeoBox& box) const;
    bool operator==(const Terrain&) const = default;
};

}  // namespace geodrape::terrain
