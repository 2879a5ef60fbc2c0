#pragma once

#include "scene/streaming/frame_planner.hpp"
#include "scene/viewport.hpp"

namespace geodrape::ui {

/// Shows the LOD settings of maps, terrain, meshes and clouds, and the aids for debugging tile selection.
void showDetailPanel(scene::Scene& scene, scene::Viewport& viewport, const scene::FramePlanner& planner);

}  // namespace geodrape::ui
