#pragma once

#include <optional>

#include "scene/loading/loader.hpp"
#include "scene/streaming/frame_planner.hpp"

// What is written over the picture and takes no input.
namespace geodrape {

class MapGrid;

/// In the lower right corner, so far above the picture's edge. Returns their size.
glm::vec2 showCredits(const Scene& scene, float abovePx);

/// The place under the cursor, and what is loading or failing. `grid` may be null. Returns its height.
float showStatusLine(const Scene& scene, const FramePlanner& planner, bool offline, const MapGrid* grid,
                     const std::optional<glm::dvec3>& underCursor);

/// A ring at an Earth-centred point.
void showMarker(const View& view, const glm::dvec3& point);

}  // namespace geodrape
