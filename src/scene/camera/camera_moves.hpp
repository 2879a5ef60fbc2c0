#pragma once

#include "geo/camera.hpp"

// Camera moves as pure functions, each from a view to the next camera. Points are ECEF.
namespace geodrape::scene {

/// The upper limit of the eye's height.
constexpr double highestEyeM = 6e7;

/// Pans the camera so that the point `grabbed` comes under the pixel: over the ground where the point is seen from
/// above, and sideways where it is seen from level or below.
geo::Camera dragged(const geo::View& view, const glm::dvec3& grabbed, const glm::dvec2& pixel);

/// Swings the camera round `pivot`, which keeps its place in the picture. The camera does not tip over or go below the
/// height `lowestM`.
geo::Camera orbited(const geo::View& view, const glm::dvec3& pivot, double turnDeg, double tiltDeg, double lowestM);

/// Scales the distance to `anchor`, which keeps its place in the picture. Far out, the view turns to look straight
/// down.
geo::Camera zoomed(const geo::View& view, const glm::dvec3& anchor, double factor, double lowestM);

/// Moves the camera by `stepM`: metres to the right, vertically, and along the view direction.
geo::Camera flown(const geo::Camera& camera, const glm::dvec3& stepM, double lowestM);

/// The camera part way through a smooth flight, which climbs over long distances. `share` runs from 0 to 1.
geo::Camera interpolateFlight(const geo::Camera& from, const geo::Camera& to, double share);

}  // namespace geodrape::scene
