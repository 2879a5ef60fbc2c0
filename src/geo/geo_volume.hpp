#pragma once

#include "geo/box.hpp"
#include "geo/wgs84.hpp"

namespace geodrape::geo {

/// A range of longitude, latitude and height, like a bounding region in 3D Tiles.
struct GeoVolume {
    GeoBox box;
    double lowestM = 0;
    double highestM = 0;

    /// A volume that contains an ECEF box.
    static GeoVolume around(const OrientedBox& solid);
    /// An ECEF bounding box of this volume. It is tight unless the volume crosses the equator or is over 90 degrees
    /// wide.
    OrientedBox enclosure() const;

    bool operator==(const GeoVolume&) const = default;
};

}  // namespace geodrape::geo
