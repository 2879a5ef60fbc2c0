#pragma once

#include "scene/scene.hpp"

namespace geodrape {

/// A camera by what it shows, which is how a change of perspective looks calm.
struct Pose {
    /// The ground in the middle of the picture, as it is drawn.
    Geodetic target;
    /// From there to the picture's top, if the ground faced the eye.
    double reachM = 1;
    /// Both as they are measured at the target.
    double headingDeg = 0;
    double pitchDeg = -90;
    double fovDeg = 45;

    static Pose of(const Camera& camera, const Scene& scene);
    Camera camera() const;
    /// As the mode allows it. A 2D view is seen through so long a lens that its rays are all but parallel.
    Pose in(ViewMode mode, double usualFovDeg) const;
    /// `share` runs from 0 to 1.
    Pose towards(const Pose& goal, double share) const;
};

/// The nearest camera that the scene's mode allows.
Camera heldToMode(const Camera& camera, const Scene& scene);

}  // namespace geodrape
