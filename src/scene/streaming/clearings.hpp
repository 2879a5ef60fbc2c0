#pragma once

#include <map>

#include "base/later.hpp"
#include "scene/scene.hpp"
#include "scene/services.hpp"
#include "terrain/footprint.hpp"
#include "terrain/fusion/height_jobs.hpp"

namespace geodrape {

/// Finds each file's footprint, where the terrain is to give way, and how far the file lies over the terrain.
class Clearings {
public:
    explicit Clearings(Services& services) : services_(services) {}

    /// Never waits. None where there is no terrain, unless they are wanted `anyway`.
    std::vector<Clearing> update(const Scene& scene, const Terrain& terrain, bool anyway = false);
    /// To be run on the same terrain.
    std::vector<HeightJob*> jobs();
    bool busy() const;
    /// The median over the footprint, negative under the terrain. Files with no data beneath them are left out.
    std::map<LayerId, double> heightsOverGroundM() const;

private:
    struct Entry {
        std::shared_ptr<const ChunkTree> tree;
        std::shared_ptr<const Projection> projection;
        std::future<std::vector<glm::dvec3>> sampling;
        /// In model space.
        std::vector<glm::dvec3> points;
        /// That of the footprint, if it is current.
        std::optional<glm::dmat4> toEarth;
        std::shared_ptr<const Footprint> footprint;
        std::optional<HeightJob> measuring;
        std::optional<double> overGroundM;
    };

    void advance(Entry& entry, const Model& model, bool terrainChanged);

    Services& services_;
    Terrain terrain_;
    std::map<LayerId, Entry> entries_;
};

}  // namespace geodrape
