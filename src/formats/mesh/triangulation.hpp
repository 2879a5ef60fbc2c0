#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

namespace geodrape::formats {

/// Triangulates a polygon by ear clipping, and appends n - 2 triangles with the polygon's winding. It may be concave,
/// slightly non-planar, or have holes joined to its outline by slits. Returns false if the work limit was reached, and
/// the rest was filled as a fan.
bool triangulate(std::span<const uint32_t> polygon, std::span<const glm::dvec3> positions,
                 std::vector<uint32_t>& indices);

}  // namespace geodrape::formats
