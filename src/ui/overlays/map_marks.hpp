#pragma once

#include "scene/scene.hpp"
#include "scene/viewport.hpp"

namespace geodrape::ui {

struct ScaleBar {
    double lengthPx = 0;
    std::string label;
};

/// The longest bar of 1, 2 or 5 times a power of ten that fits, in metres and kilometres or in feet and miles.
ScaleBar chooseScaleBar(double metresPerPx, double mostPx, bool feet);

/// Draws the compass and the scale bar, which are valid for the middle of the picture. `marginPx` is their offset from
/// the picture's lower left corner, and `middle` the ECEF point in the middle, if it is known. Returns whether the
/// compass was clicked.
bool showMapMarks(const scene::Scene& scene, const scene::Viewport& viewport, const std::optional<glm::dvec3>& middle,
                  const glm::vec2& marginPx);

}  // namespace geodrape::ui
