#pragma once

#include <span>

#include "analysis/answer.hpp"
#include "scene/scene.hpp"
#include "scene/viewport.hpp"

namespace geodrape::ui {

/// Plots the elevation profile of a line across the picture, `abovePx` above the window's bottom edge. The point under
/// the cursor, whether that is on the plot or near the line in the picture, is marked in both. Returns the height that
/// the plot takes.
float showProfilePlot(const scene::Scene& scene, const scene::Viewport& viewport,
                      std::span<const analysis::ProfilePoint> path, float abovePx);

}  // namespace geodrape::ui
