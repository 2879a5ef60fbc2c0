#include "models/cloud/cloud_split.hpp"

#include <cmath>

#include "models/cloud/cloud_point.hpp"

namespace geodrape::models {

OctreeSplit::OctreeSplit(const geo::Box& box) : planes_(std::numeric_limits<double>::infinity()) {
    const double longest = longestSide(box);
    if (!(longest > 0)) return;
    // Planes at multiples of a power of two never cut the cells of the grids that thin the coarse levels.
    const double half = std::ldexp(1.0, std::ilogb(std::nextafter(longest, 0)));
    for (int axis = 0; axis < 3; ++axis) {
        if (box.size()[axis] <= half) continue;
        const double plane = std::round(box.centre()[axis] / half) * half;
        planes_[axis] = plane > box.min[axis] && plane <= box.max[axis] ? plane : box.max[axis];
    }
}

geo::Box OctreeSplit::clip(geo::Box box, unsigned octant) const {
    for (int axis = 0; axis < 3; ++axis) {
        if ((octant >> axis & 1U) != 0) {
            box.min[axis] = std::max(box.min[axis], planes_[axis]);
        } else {
            box.max[axis] = std::min(box.max[axis], std::nextafter(planes_[axis], -HUGE_VAL));
        }
    }
    return box;
}

}  // namespace geodrape::models
