#pragma once

#include "scene/streaming/frame_planner.hpp"

namespace geodrape {

/// How fine the maps and the points are, and the aids for seeing what the selector does.
void showDetailPanel(Scene& scene, const FramePlanner& planner);

}  // namespace geodrape
