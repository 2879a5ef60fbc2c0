#pragma once

#include "geo/wgs84.hpp"

namespace geodrape::terrain {

/// Replaces bathymetry with the sea's surface: returns 0 for a place under the sea, and `place.heightM` on land, dry
/// depressions included.
double withFlatSea(const geo::Geodetic& place);

}  // namespace geodrape::terrain
