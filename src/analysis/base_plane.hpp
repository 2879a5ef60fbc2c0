#pragma once

#include <cmath>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <optional>
#include <span>

namespace geodrape::analysis {

/// The reference plane that a volume is measured from, in the coordinates of a SitePlan (metres east and north).
struct BasePlane {
    /// The plane's height at the origin of the coordinates.
    double heightM = NAN;
    /// The rise per metre towards the east and the north.
    glm::dvec2 slopes{0};
    /// The RMS of the vertical residuals at the corners that the plane was fitted to.
    double misfitM = 0;

    double heightAtM(const glm::dvec2& at) const { return heightM + slopes.x * at.x + slopes.y * at.y; }
};

/// Fits a plane by least squares to points given as east, north and height. Empty unless they span an area.
std::optional<BasePlane> fitPlane(std::span<const glm::dvec3> corners);

}  // namespace geodrape::analysis
