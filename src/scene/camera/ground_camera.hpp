#pragma once

#include "scene/scene.hpp"
#include "scene/viewport.hpp"

// Camera adjustments for the terrain. They use the heights that have loaded so far, in Viewport::seen.
namespace geodrape::scene {

/// Returns a camera that frames this area, and records it in Viewport::aim. While the scene's camera equals it,
/// followGround() refits it as heights arrive.
geo::Camera aimAtGround(Scene& scene, Viewport& viewport, const geo::GeoBox& ground, double pitchDeg = -90);

/// Refits a camera from aimAtGround(), and lifts the camera out of the ground. Coarse heights may fill a valley, so a
/// camera that has not `moved` is lifted only once the final heights have loaded. Returns whether it changed the
/// camera.
bool followGround(Scene& scene, Viewport& viewport, bool moved);

/// Sets the vertical exaggeration, and keeps the camera's distance from the ground or the mesh or cloud beneath it.
void setExaggeration(Scene& scene, const Viewport& viewport, float exaggeration);

}  // namespace geodrape::scene
