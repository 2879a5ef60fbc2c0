#pragma once

#include <map>
#include <memory>
#include <optional>

#include "geo/camera.hpp"
#include "scene/scene.hpp"

namespace geodrape::terrain {
struct Ground;
}  // namespace geodrape::terrain

namespace geodrape::scene {

/// The terrain that the last frame drew, for the camera and the panels to query. Empty without terrain.
struct SeenGround {
    std::shared_ptr<const terrain::Ground> ground;
    /// How far the underside of each mesh or cloud lies above the terrain, where the terrain has data.
    std::map<LayerId, double> filesOverGroundM;
    /// Whether the terrain has finished loading for that view.
    bool settled = false;
};

/// An area that the camera was fitted to, perhaps before its heights had loaded. See aimAtGround().
struct GroundAim {
    geo::GeoBox ground;
    double pitchDeg = -90;
    geo::Camera camera;
};

/// The window or picture in which a Scene is shown, and what it remembers from frame to frame. None of it is saved.
struct Viewport {
    glm::ivec2 sizePx{1280, 720};
    /// Framebuffer pixels per logical pixel, above 1 on a HiDPI display.
    float displayScale = 1;
    /// How much of the picture's left side the panels cover. Framing keeps clear of it.
    int coveredPx = 0;
    /// While set, LOD selection uses this view and not the camera.
    std::optional<geo::View> frozenView;
    SeenGround seen;
    std::optional<GroundAim> aim;

    /// Drops all that came from a scene that has been replaced, and keeps the window's size, scale and covered width.
    void forgetScene() { *this = {sizePx, displayScale, coveredPx}; }
    /// The scene's camera, with this viewport's size.
    geo::View view(const Scene& scene) const { return {scene.camera, sizePx}; }

    // The following use the terrain that has loaded so far. Their heights include the vertical exaggeration, as the
    // camera's does.
    double groundM(const Scene& scene, const geo::Geodetic& place) const;
    /// The least height for the eye: just over the ground, or lower if a nearby mesh or cloud lies under the ground.
    double lowestEyeM(const Scene& scene) const;
    /// Roughly how far the eye is from the ground, or from the bottom of the nearest mesh or cloud.
    double clearanceM(const Scene& scene) const;
    /// Roughly the ground in the middle of the picture, or else under the eye, at its true height.
    geo::Geodetic viewedGround(const Scene& scene) const;
};

}  // namespace geodrape::scene
