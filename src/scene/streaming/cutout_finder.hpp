#pragma once

#include <map>

#include "base/run_async.hpp"
#include "scene/scene.hpp"
#include "scene/services.hpp"
#include "terrain/fusion/height_jobs.hpp"
#include "terrain/model_footprint.hpp"

namespace geodrape::scene {

/// Finds the area under each mesh or cloud in which the terrain is lowered (a cut-out), so that the terrain does not
/// hide the file, and measures how far the file lies above the terrain.
class CutoutFinder {
public:
    explicit CutoutFinder(Services& services) : services_(services) {}

    /// Returns the cut-outs that are ready, and never blocks. Without terrain there are none, unless
    /// `evenWithoutTerrain`.
    std::vector<terrain::TerrainCutout> update(const Scene& scene, const terrain::Terrain& terrain,
                                               bool evenWithoutTerrain = false);
    /// The pending height queries. The caller must run them on the terrain that it passed to update().
    std::vector<terrain::HeightJob*> jobs();
    bool busy() const;
    /// Each file's median height above the terrain, negative if it lies below. Files with no terrain data beneath them
    /// are left out.
    std::map<LayerId, double> heightsOverGroundM() const;

private:
    struct Entry {
        std::shared_ptr<const models::ChunkTree> tree;
        std::shared_ptr<const models::Projection> projection;
        std::future<std::vector<glm::dvec3>> sampling;
        /// An even sample of the file's points, in model space.
        std::vector<glm::dvec3> points;
        /// The transform that the footprint was made with. Empty if the footprint is stale.
        std::optional<glm::dmat4> toEarth;
        std::shared_ptr<const terrain::ModelFootprint> footprint;
        /// The query for `overGroundM`, the file's height above the terrain.
        std::optional<terrain::HeightJobFor<std::optional<double>>> measuring;
        std::optional<double> overGroundM;
    };

    void advance(Entry& entry, const models::Model& model, bool terrainChanged);

    Services& services_;
    terrain::Terrain terrain_;
    std::map<LayerId, Entry> entries_;
};

}  // namespace geodrape::scene
