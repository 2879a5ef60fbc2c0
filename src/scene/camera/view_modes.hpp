#pragma once

#include "scene/scene.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// A camera described by its target and the extent that it shows there. Interpolating poses keeps the target still on
/// screen while the field of view changes.
struct Pose {
    /// The ground in the middle of the picture, at its exaggerated height.
    geo::Geodetic target;
    /// Half the height of the view, in metres at the target's distance.
    double halfHeightM = 1;
    /// Heading and pitch are measured in the target's local frame.
    double headingDeg = 0;
    double pitchDeg = -90;
    double fovDeg = 45;

    static Pose of(const geo::Camera& camera, const Scene& scene, const Viewport& viewport);
    geo::Camera camera() const;
    /// The nearest pose that the mode allows. The 2D view approximates an orthographic one with a very narrow field of
    /// view.
    Pose in(ViewMode mode, double usualFovDeg) const;
    /// Interpolates with easing. `share` runs from 0 to 1.
    Pose towards(const Pose& goal, double share) const;
};

/// The nearest camera that the scene's mode allows.
geo::Camera constrainToViewMode(const geo::Camera& camera, const Scene& scene, const Viewport& viewport);

}  // namespace geodrape::scene
