#pragma once

#include "geo/wgs84.hpp"

namespace geodrape {

/// The height that is seen at a place whose source gives `place.heightM`: the water's where that is under the sea,
/// and its own in the Earth's dry depressions.
double withFlatSea(const Geodetic& place);

}  // namespace geodrape
