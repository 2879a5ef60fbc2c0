#pragma once

#include <optional>

#include "scene/streaming/frame_planner.hpp"
#include "scene/viewport.hpp"

namespace geodrape::analysis {
class MapGrid;
}  // namespace geodrape::analysis

// Overlays that are drawn over the picture and take no input.
namespace geodrape::ui {

/// Draws the layers' attributions in the lower right corner, `abovePx` above the window's bottom edge. Returns their
/// size.
glm::vec2 showCredits(const scene::Scene& scene, float abovePx);

/// Draws the status line: the position under the cursor, and what is loading or failing. `grid` is the CRS for the
/// position, and may be null. Returns the line's height.
float showStatusLine(const scene::Scene& scene, const scene::Viewport& viewport, const scene::FramePlanner& planner,
                     bool offline, const analysis::MapGrid* grid, const std::optional<glm::dvec3>& underCursor);

/// Draws a ring at an ECEF point.
void showMarker(const geo::View& view, const glm::dvec3& point);

}  // namespace geodrape::ui
