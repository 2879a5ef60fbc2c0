#pragma once

#include <glm/vec3.hpp>
#include <vector>

#include "geo/crs.hpp"

namespace geodrape {

/// The coordinate system of a survey: that of the first file that has one. Files in other datums reach its datum by a
/// direct operation, and go to WGS84 from there, so that they agree with each other better than with WGS84.
struct Site {
    Crs crs;
    /// A point of that file in `crs`, easting or longitude first.
    glm::dvec3 near{0};
    /// How far the file extends from that point.
    double radiusM = 0;
    /// The datums in use, in order of preference, where they are not just that of `crs`. A later file sets one if the
    /// first is in WGS84, lies far away, or has no direct operation to it.
    std::vector<Site> datums;

    /// Crs has no equality of its own, since two different definitions may mean the same.
    bool operator==(const Site& other) const {
        return crs.definition == other.crs.definition && near == other.near && radiusM == other.radiusM &&
               datums == other.datums;
    }
};

}  // namespace geodrape
