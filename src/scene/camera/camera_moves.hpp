#pragma once

#include "geo/camera.hpp"

// Each move is a function from a view to the next camera. Points are Earth-centred.
namespace geodrape {

/// The eye never goes higher.
constexpr double highestEyeM = 6e7;

/// Slides the camera so that `grabbed` comes under the pixel: over the ground where the point is seen from above, and
/// sideways where it is seen from level or below.
Camera dragged(const View& view, const glm::dvec3& grabbed, const glm::dvec2& pixel);

/// Swings the camera round `pivot`, which keeps its place in the picture. It does not tip over or go under `lowestM`.
Camera orbited(const View& view, const glm::dvec3& pivot, double turnDeg, double tiltDeg, double lowestM);

/// Scales the distance to `anchor`, which keeps its place in the picture. Far out, the view levels to straight down.
Camera zoomed(const View& view, const glm::dvec3& anchor, double factor, double lowestM);

/// Moves so many metres right, up from the ground, and along the view.
Camera flown(const Camera& camera, const glm::dvec3& stepM, double lowestM);

/// A point of a smooth flight, which rises over long distances. `share` runs from 0 to 1.
Camera between(const Camera& from, const Camera& to, double share);

}  // namespace geodrape
