#pragma once

#include <glm/vec3.hpp>
#include <vector>

#include "geo/crs.hpp"

namespace geodrape::geo {

/// The common CRS of the files that are open together, taken from one of them. Files in other datums are transformed
/// directly to the site's datum, and from there to WGS84, so that they agree with each other better than each agrees
/// with WGS84.
struct Site {
    Crs crs;
    /// A point of that file in `crs`, easting or longitude first.
    glm::dvec3 near{0};
    /// How far the file extends from that point.
    double radiusM = 0;
    /// The site's datums in order of preference; empty if that of `crs` is the only one. A later file adds one if the
    /// first file is in WGS84, lies far away, or has no direct operation to the later file's datum.
    std::vector<Site> datums;

    /// Crs has no equality of its own, since two different definitions may mean the same.
    bool operator==(const Site& other) const {
        return crs.definition == other.crs.definition && near == other.near && radiusM == other.radiusM &&
               datums == other.datums;
    }
};

}  // namespace geodrape::geo
