#pragma once

#include <span>

#include "analysis/answer.hpp"
#include "scene/scene.hpp"

namespace geodrape {

/// The heights along a path, across the foot of the picture. The point under the cursor, whether that is on the plot
/// or near the path in the picture, is marked in both. Returns the height that it takes.
float showProfilePlot(const Scene& scene, std::span<const ProfilePoint> path, float abovePx);

}  // namespace geodrape
