#pragma once

#include <span>
#include <vector>

#include "geo/wgs84.hpp"

// Lengths and areas on the WGS84 ellipsoid, ignoring heights. PROJ computes them by Karney, "Algorithms for geodesics"
// (2013).
namespace geodrape::geo {

double geodesicM(const Geodetic& from, const Geodetic& to);
/// The initial bearing at `from`: 0 to 360, clockwise from north.
double bearingDeg(const Geodetic& from, const Geodetic& to);
/// Divides the geodesic into equal steps, and returns the `steps` + 1 points from `from` to `to`, at height 0.
std::vector<Geodetic> alongGeodesic(const Geodetic& from, const Geodetic& to, size_t steps);
/// The area of a polygon, positive for either winding order.
double areaM2(std::span<const Geodetic> corners);

}  // namespace geodrape::geo
