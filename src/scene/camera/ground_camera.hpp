#pragma once

#include "scene/scene.hpp"

// What the camera does about the terrain, as far as Scene::seen shows it.
namespace geodrape {

/// A camera that shows this ground. While the scene's camera is that one, followGround() refits it as heights arrive.
Camera aimAtGround(Scene& scene, const GeoBox& ground, double pitchDeg = -90);

/// Lifts the camera out of the ground. Coarse heights may fill a valley, so a camera that has not `moved` waits for the
/// final ones. Returns whether it changed the camera.
bool followGround(Scene& scene, bool moved);

/// The camera keeps its distance from the ground or the file beneath it.
void setExaggeration(Scene& scene, float exaggeration);

}  // namespace geodrape
