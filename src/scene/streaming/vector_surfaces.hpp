#pragma once

#include <map>
#include <utility>

#include "geo/geo_volume.hpp"
#include "scene/vector_frame.hpp"
#include "terrain/ground.hpp"
#include "terrain/model_footprint.hpp"

namespace geodrape::scene {

/// The terrain, meshes and clouds of a frame, as surfaces for vectors to be draped on. Equal values give the same
/// heights.
struct DrawnSurfaces {
    /// Null without the globe.
    std::shared_ptr<const terrain::Ground> ground;
    double exaggeration = 1;
    /// How far the globe is lowered; see FrameGround::sinkM.
    double sinkM = 0;
    std::vector<std::shared_ptr<const terrain::ModelFootprint>> footprints;
    /// The bounding volumes of the files' chunks, with exaggerated heights.
    std::vector<geo::GeoVolume> volumes;

    /// The result refers to this object, and must not outlive it.
    vectors::DrapeSurfaces surfaces() const;
    bool operator==(const DrawnSurfaces&) const = default;
};

/// Finds the ground height under each 3D building, and caches it while the ground under its render tile (map square of
/// vector geometry) stays the same.
class BuildingFloors {
public:
    /// Returns the value for PlacedRenderTile::floors.
    std::shared_ptr<const std::vector<glm::vec2>> of(const std::shared_ptr<const vectors::RenderTile>& renderTile,
                                                     const DrawnSurfaces& drawn);
    /// Forgets the render tiles that were not asked for since the last call.
    void sweep() { spare_ = std::exchange(current_, {}); }

private:
    struct Entry {
        /// The ground's height at a few places in the render tile, for detecting changes.
        std::vector<double> probesM;
        std::vector<std::shared_ptr<const terrain::ModelFootprint>> footprints;
        std::shared_ptr<const std::vector<glm::vec2>> floors;
    };
    std::map<std::shared_ptr<const vectors::RenderTile>, Entry> current_;
    std::map<std::shared_ptr<const vectors::RenderTile>, Entry> spare_;
};

}  // namespace geodrape::scene
