#pragma once

#include <future>
#include <stop_token>

#include "scene/scene.hpp"
#include "scene/services.hpp"

namespace geodrape::analysis {
class LeafBvh;
class ModelBvh;
}  // namespace geodrape::analysis

namespace geodrape::scene {

/// Collision for the camera: the finest LOD of the meshes and clouds near the eye, to slide along and to stand on. The
/// geometry loads on a worker. Heights include the vertical exaggeration, as the camera's do.
class Obstacles {
public:
    Obstacles(const Scene& scene, Services& services) : scene_(scene), services_(services) {}
    ~Obstacles() { stop_.request_stop(); }
    Obstacles(const Obstacles&) = delete;
    Obstacles& operator=(const Obstacles&) = delete;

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
        /// Whether the load was cancelled, so that a remote file's leaves are missing.
        bool isPartial = false;
    };

    /// Loads the leaves of `next` in the background. Only one load may run at a time, as a ModelBvh is for one thread.
    void startLoading(Loaded next);
    /// Whether the running load is of no more use: the eye has left the area that it covers, or one of its files is no
    /// longer near.
    bool isPendingObsolete(const Loaded& next) const;
    /// Removes the vertical exaggeration.
    glm::dvec3 toTrueEcef(geo::Geodetic drawn) const;

    const Scene& scene_;
    Services& services_;
    Loaded loaded_;
    std::future<Loaded> pending_;
    /// What `pending_` was asked for, with no leaves, and the means to cancel it.
    Loaded requested_;
    std::stop_source stop_;
    /// The time at which the pending load began.
    double requestedS_ = 0;
    /// The radius of the collision sphere.
    double radiusM_ = 0;
};

}  // namespace geodrape::scene
