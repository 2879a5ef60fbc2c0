#pragma once

#include <memory>
#include <vector>

#include "geo/wgs84.hpp"

namespace geodrape {

class DeltaGrid;
struct HeightSource;

struct TerrainInput {
    std::shared_ptr<const HeightSource> source;
    /// Its heights are added to the others', and do not replace them.
    bool adds = false;

    bool operator==(const TerrainInput&) const = default;
};

/// All that decides the height of the ground.
struct Terrain {
    /// Of two that are equally fine, the later wins.
    std::vector<TerrainInput> inputs;
    /// Whether the sea is left out, so that its floor shows.
    bool seaFloor = false;
    /// Added to all that. May be null.
    std::shared_ptr<const DeltaGrid> edits;

    bool isEmpty() const { return inputs.empty() && !edits; }

    /// The finest pixel of any source in the box; infinite where there is none.
    double finestPixelM(const GeoBox& box) const;
    /// Likewise for the cells of the edits.
    double finestEditM(const GeoBox& box) const;
    bool operator==(const Terrain&) const = default;
};

}  // namespace geodrape
