#pragma once

#include <span>
#include <vector>

#include "geo/wgs84.hpp"

// The outline of an area or volume: one or more rings. A place is inside if an odd number of them enclose it.
namespace geodrape::analysis {

/// A polygon's ring. Its last corner joins its first.
using Ring = std::vector<geo::Geodetic>;

/// Whether a ring crosses itself or another. Rings may touch each other.
bool ringsCross(std::span<const Ring> rings);

/// For rings that do not cross: whether each is a hole. Throws InputError if several rings lie too far apart for one
/// SitePlan.
std::vector<bool> findHoles(std::span<const Ring> rings);

/// The area on the ellipsoid, without the holes. The rings must not cross.
double enclosedAreaM2(std::span<const Ring> rings);
double perimeterM(std::span<const Ring> rings);

}  // namespace geodrape::analysis
