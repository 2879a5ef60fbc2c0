#pragma once

#include <map>
#include <utility>

#include "geo/geo_volume.hpp"
#include "scene/vector_frame.hpp"
#include "terrain/footprint.hpp"
#include "terrain/ground.hpp"

namespace geodrape {

/// What a frame draws for vectors to lie on. Equal ones have the same heights.
struct DrawnSurfaces {
    /// Null without the globe.
    std::shared_ptr<const Ground> ground;
    double exaggeration = 1;
    double sinkM = 0;
    std::vector<std::shared_ptr<const Footprint>> footprints;
    /// Around the chunks of files, as they are drawn.
    std::vector<GeoVolume> volumes;

    /// It refers to this.
    Surfaces surfaces() const;
    bool operator==(const DrawnSurfaces&) const = default;
};

/// Finds where buildings stand, and remembers that for as long as the ground under their block stays the same.
class BuildingFloors {
public:
    /// As StandingBlock::floors.
    std::shared_ptr<const std::vector<glm::vec2>> of(const std::shared_ptr<const VectorBlock>& block,
                                                     const DrawnSurfaces& drawn);
    /// Forgets the blocks that were not asked for since the last call.
    void sweep() { spare_ = std::exchange(current_, {}); }

private:
    struct Entry {
        /// The ground's height at some places of the block.
        std::vector<double> probesM;
        std::vector<std::shared_ptr<const Footprint>> footprints;
        std::shared_ptr<const std::vector<glm::vec2>> floors;
    };
    std::map<std::shared_ptr<const VectorBlock>, Entry> current_;
    std::map<std::shared_ptr<const VectorBlock>, Entry> spare_;
};

}  // namespace geodrape
