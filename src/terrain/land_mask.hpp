#pragma once

#include <vector>

#include "geo/wgs84.hpp"

namespace geodrape::terrain {

/// A world map of land and sea, at a quarter of a degree.
class LandMask {
public:
    /// The embedded mask, decoded on first use.
    static const LandMask& builtIn();

    /// Whether the place is on land, or within about 25 km of it.
    bool isNearLand(const geo::Geodetic& place) const { return holdsAround(place, 0); }
    /// Whether the place is about 50 km or more from the open sea.
    bool isInland(const geo::Geodetic& place) const { return holdsAround(place, 3); }

private:
    LandMask();
    /// Whether every pixel within `reachPx` of the place is near land.
    bool holdsAround(const geo::Geodetic& place, int reachPx) const;

    int width_;
    int height_;
    std::vector<bool> nearLand_;
};

}  // namespace geodrape::terrain
