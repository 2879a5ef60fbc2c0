#pragma once

#include "geo/box.hpp"
#include "geo/wgs84.hpp"

namespace geodrape {

/// A box in degrees, between two heights.
struct GeoVolume {
    GeoBox box;
    double lowestM = 0;
    double highestM = 0;

    /// A volume that holds an Earth-centred box.
    static GeoVolume around(const OrientedBox& solid);
    /// An Earth-centred box that holds this volume; tight unless it spans the equator or over 90 degrees.
    OrientedBox enclosure() const;

    bool operator==(const GeoVolume&) const = default;
};

}  // namespace geodrape
