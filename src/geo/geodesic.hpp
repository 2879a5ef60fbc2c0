#pragma once

#include <span>
#include <vector>

#include "geo/wgs84.hpp"

// Lengths and areas on the WGS84 ellipsoid. Heights play no part.
namespace geodrape {

double geodesicM(const Geodetic& from, const Geodetic& to);
/// From 0 to 360, clockwise from north, at `from`.
double bearingDeg(const Geodetic& from, const Geodetic& to);
/// The ends of so many equal steps, `from` first, at height 0.
std::vector<Geodetic> alongGeodesic(const Geodetic& from, const Geodetic& to, size_t steps);
/// Whichever way round the corners run.
double areaM2(std::span<const Geodetic> corners);

}  // namespace geodrape
