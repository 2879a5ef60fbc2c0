#pragma once

#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <span>
#include <vector>

#include "geo/wgs84.hpp"

namespace geodrape::analysis {

/// Horizontal (plan) coordinates round a place, roughly in metres: the stereographic projection of the ellipsoid's
/// normal. All points of one plumb line share their coordinates, and the mapping stays one-to-one over a file of any
/// size.
class PlanFrame {
public:
    explicit PlanFrame(const geo::Geodetic& middle) : axes_(geo::enuAxes(middle)) {}

    glm::dvec2 toPlan(const geo::Geodetic& place) const {
        const glm::dvec3 up = geo::upAt(place) * axes_;
        return glm::dvec2(up) * (diameterM / std::max(1 + up.z, 1e-9));
    }
    /// The ellipsoid's unit normal, in ECEF, at a point in plan coordinates.
    glm::dvec3 toUp(const glm::dvec2& at) const {
        const glm::dvec2 unit = at / diameterM;
        const double squared = glm::dot(unit, unit);
        return axes_ * (glm::dvec3(2.0 * unit, 1 - squared) / (1 + squared));
    }

private:
    static constexpr double diameterM = 2 * geo::equatorRadiusM;

    glm::dmat3 axes_;
};

/// The indices of the points along a Z-order (Morton) curve, so that consecutive points fall in few leaves of a file's
/// LOD tree.
std::vector<uint32_t> inMortonOrder(std::span<const glm::dvec2> points);

}  // namespace geodrape::analysis
