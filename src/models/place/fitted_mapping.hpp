#pragma once

#include <functional>
#include <glm/vec3.hpp>
#include <span>

namespace geodrape::models {

/// Transforms points in place, to coordinates in metres. A point that cannot be transformed becomes NaN.
using PointMapping = std::function<void(std::span<glm::dvec3>)>;

/// Approximates a slow, smooth mapping such as PROJ's to within a millimetre, by a polynomial that is fitted over the
/// points' bounding box and checked against the mapping. Where none fits, the box is halved; small groups of points use
/// the exact mapping. `axisScale` brings the points' axes to the same unit.
void applyFitted(const PointMapping& exact, const glm::dvec3& axisScale, std::span<glm::dvec3> points);

}  // namespace geodrape::models
