#pragma once

#include <array>
#include <optional>

#include "geo/camera.hpp"
#include "geo/geoid.hpp"
#include "models/place/placement.hpp"

// Mouse gestures on a mesh or cloud file, as changes to its manual placement. Points are ECEF.
namespace geodrape::scene {

/// Slides the file, at its height, until its point `grabbed` is under the pixel. Empty if the pixel shows no such
/// place.
std::optional<models::HandPlacement> translated(models::HandPlacement hand, const glm::dvec3& grabbed,
                                                const geo::View& view, const glm::dvec2& pixel);

/// Turns the file about its pivot until `grabbed` lies towards the pixel.
std::optional<models::HandPlacement> turned(models::HandPlacement hand, const glm::dvec3& grabbed,
                                            const geo::View& view, const glm::dvec2& pixel);

/// The geoid's height over the ellipsoid at a file, if switching the file's vertical datum between geoid and ellipsoid
/// would close its gap to the terrain, `overGroundM`. It loads `geoid` on first use.
std::optional<double> geoidHeightExplainingGap(const models::Placement& placement, double overGroundM,
                                               std::optional<geo::Geoid>& geoid);

/// Tilts the file so that three of its points are equally high. Empty if they lie in a line.
std::optional<models::HandPlacement> levelled(models::HandPlacement hand, const std::array<glm::dvec3, 3>& points);

}  // namespace geodrape::scene
