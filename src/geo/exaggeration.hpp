#pragma once

#include "geo/box.hpp"

// The scene may be drawn with all heights times a factor. The camera and picks are in that drawn space.
namespace geodrape {

glm::dvec3 exaggerated(const glm::dvec3& ecef, double factor);
/// Around the drawn form of all that is in the box and between the two heights.
OrientedBox exaggerated(OrientedBox box, double lowestM, double highestM, double factor);
OrientedBox exaggerated(const OrientedBox& box, double factor);

}  // namespace geodrape
