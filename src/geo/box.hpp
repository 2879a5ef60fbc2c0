#pragma once

#include <array>
#include <glm/common.hpp>
#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>
#include <limits>
#include <span>

namespace geodrape::geo {

/// An axis-aligned box, empty until it includes a point.
struct Box {
    glm::dvec3 min{std::numeric_limits<double>::infinity()};
    glm::dvec3 max{-std::numeric_limits<double>::infinity()};

    bool empty() const { return min.x > max.x; }
    glm::dvec3 centre() const { return (min + max) / 2.0; }
    glm::dvec3 size() const { return max - min; }
    std::array<glm::dvec3, 8> corners() const;

    void include(const glm::dvec3& point) {
        min = glm::min(min, point);
        max = glm::max(max, point);
    }
    void include(const Box& other) {
        min = glm::min(min, other.min);
        max = glm::max(max, other.max);
    }
};

/// An oriented bounding box (OBB).
struct OrientedBox {
    glm::dvec3 centre{0};
    /// Orthonormal columns.
    glm::dmat3 axes{1};
    glm::dvec3 halfSize{0};

    /// The smallest box with these axes that holds the points.
    static OrientedBox around(std::span<const glm::dvec3> points, const glm::dmat3& axes);

    std::array<glm::dvec3, 8> corners() const;
    /// Half of the box's extent along a unit direction.
    double halfExtentAlong(const glm::dvec3& direction) const;
    /// Zero for a point inside the box.
    double distanceTo(const glm::dvec3& point) const;
};

}  // namespace geodrape::geo
