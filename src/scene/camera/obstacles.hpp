#pragma once

#include <future>

#include "scene/scene.hpp"
#include "scene/services.hpp"

namespace geodrape::analysis {
class LeafBvh;
class ModelBvh;
}  // namespace geodrape::analysis

namespace geodrape::scene {

/// Collision for the camera: the finest LOD of the meshes and clouds near the eye, to slide along and to stand on. The
/// geometry loads on a worker. Heights are exaggerated, as the camera's are.
class Obstacles {
public:
    Obstacles(const Scene& scene, Services& services) : scene_(scene), services_(services) {}

    /// Loads the geometry that the eye could reach in a second. Call it before each step; it returns false while the
    /// step should wait for that geometry.
    bool loadAhead(double metresPerSecond);
    /// Where a collision sphere ends up when it moves from `from` towards `to`, sliding along what it hits.
    geo::Geodetic slide(const geo::Geodetic& from, const geo::Geodetic& to) const;
    /// The height of the first surface straight below.
    std::optional<double> floorM(const geo::Geodetic& from) const;

private:
    /// The collision geometry within `reachM` of `middle`.
    struct Loaded {
        std::vector<std::shared_ptr<analysis::ModelBvh>> surfaces;
        std::vector<std::shared_ptr<const analysis::LeafBvh>> leaves;
        glm::dvec3 middle{0};
        double reachM = 0;
    };

    /// Removes the vertical exaggeration.
    glm::dvec3 toTrueEcef(geo::Geodetic drawn) const;

    const Scene& scene_;
    Services& services_;
    Loaded loaded_;
    std::future<Loaded> pending_;
    double requestedS_ = 0;
    double radiusM_ = 0;
};

}  // namespace geodrape::scene
