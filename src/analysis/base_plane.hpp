#pragma once

#include <cmath>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <optional>
#include <span>

namespace geodrape::analysis {

/// The surface that a volume is measured from, on a site's plan.
struct BasePlane {
    /// In the plan's middle.
    double heightM = NAN;
    glm::dvec2 slopes{0};
    /// The root mean square of the distances in height from the corners that it was fitted to.
    double misfitM = 0;

    double heightAtM(const glm::dvec2& at) const { return heightM + slopes.x * at.x + slopes.y * at.y; }
};

/// By least squares, to points of the plan with their heights. Nothing unless they span an area.
std::optional<BasePlane> fitPlane(std::span<const glm::dvec3> corners);

}  // namespace geodrape::analysis
