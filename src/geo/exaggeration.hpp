#pragma once

#include "geo/box.hpp"

// Vertical exaggeration: the scene may be drawn with all heights multiplied by a factor. The camera and picked points
// are in that exaggerated space.
namespace geodrape::geo {

/// The point with its height multiplied by `factor`.
glm::dvec3 exaggerated(const glm::dvec3& ecef, double factor);
/// A bounding box, after exaggeration, of everything that is in `box` and between the two heights.
OrientedBox exaggerated(OrientedBox box, double lowestM, double highestM, double factor);
OrientedBox exaggerated(const OrientedBox& box, double factor);

}  // namespace geodrape::geo
