#pragma once

#include <functional>
#include <glm/vec3.hpp>
#include <span>

namespace geodrape {

/// Moves points in place, to metres. A point with no image becomes NaN.
using PointMapping = std::function<void(std::span<glm::dvec3>)>;

/// Does what a slow, smooth mapping does, within a millimetre, by a polynomial that is fitted over the points' box and
/// checked against the mapping. Where none fits, the box is halved; the last few points get the mapping itself.
/// `axisScale` makes the points' axes equally long.
void applyFitted(const PointMapping& exact, const glm::dvec3& axisScale, std::span<glm::dvec3> points);

}  // namespace geodrape
