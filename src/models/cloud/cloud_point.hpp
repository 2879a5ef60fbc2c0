#pragma once

#include <cstdint>

#include "geo/box.hpp"
#include "models/stream/chunk.hpp"

namespace geodrape::models {

/// A point while it is being indexed.
struct CloudPoint {
    /// In tree units: file coordinates scaled to one unit on all axes (see ChunkTree::axisScale).
    glm::dvec3 position;
    PointAttributes attributes;
};

/// Converts file coordinates to tree units, clamped so that squared lengths stay finite.
inline glm::dvec3 toTreeUnits(const glm::dvec3& position, const glm::dvec3& axisScale) {
    return glm::clamp(position * axisScale, -1e150, 1e150);
}

inline geo::Box boundsOf(std::span<const CloudPoint> points) {
    geo::Box box;
    for (const CloudPoint& point : points) box.include(point.position);
    return box;
}

inline double longestSide(const geo::Box& box) {
    const glm::dvec3 size = box.size();
    return glm::max(size.x, glm::max(size.y, size.z));
}

}  // namespace geodrape::models
