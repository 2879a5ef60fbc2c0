#pragma once

#include "scene/streaming/frame_planner.hpp"

namespace geodrape {

/// Shows the LOD settings of maps, terrain and files, and the aids for debugging tile selection.
void showDetailPanel(Scene& scene, const FramePlanner& planner);

}  // namespace geodrape
