#pragma once

#include <future>

#include "scene/scene.hpp"
#include "scene/services.hpp"

namespace geodrape {

class Piece;
class ModelSurface;

/// The finest parts of the meshes and clouds round the eye, for the camera to slide along and to stand on. They load
/// on a worker. Places are in drawn space.
class Obstacles {
public:
    Obstacles(const Scene& scene, Services& services) : scene_(scene), services_(services) {}

    /// Before each step of the eye, which may go so far in a second. Returns false while the step should wait.
    bool keepUp(double metresPerSecond);
    /// Where a head, or a walker's body, ends that is moved in a straight line.
    Geodetic slide(const Geodetic& from, const Geodetic& to) const;
    /// The height of the first surface straight below.
    std::optional<double> floorM(const Geodetic& from) const;

private:
    struct Loaded {
        std::vector<std::shared_ptr<ModelSurface>> surfaces;
        std::vector<std::shared_ptr<const Piece>> pieces;
        glm::dvec3 middle{0};
        double reachM = 0;
    };

    glm::dvec3 truly(Geodetic drawn) const;

    const Scene& scene_;
    Services& services_;
    Loaded loaded_;
    std::future<Loaded> coming_;
    double askedS_ = 0;
    double radiusM_ = 0;
};

}  // namespace geodrape
