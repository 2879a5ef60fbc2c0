#pragma once

#include "geo/box.hpp"

namespace geodrape::models {

/// The planes that split an octree cell. They follow the points' bounding box, not a fixed grid, so an outlier costs
/// one level however far away it is. The box's short sides are not split, so that flat ground is not cut into slices.
class OctreeSplit {
public:
    static constexpr unsigned octants = 8;

    /// Unless the box is a single point, its lowest and highest corner fall in different octants.
    explicit OctreeSplit(const geo::Box& box);

    unsigned octantOf(const glm::dvec3& point) const {
        return (point.x >= planes_.x ? 1U : 0U) | (point.y >= planes_.y ? 2U : 0U) | (point.z >= planes_.z ? 4U : 0U);
    }
    /// The part of a box that lies in an octant.
    geo::Box clip(geo::Box box, unsigned octant) const;

private:
    /// Infinite on an axis that is not split.
    glm::dvec3 planes_;
};

}  // namespace geodrape::models
