#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

namespace geodrape {

/// Appends the triangles of a polygon, two fewer than its corners and wound as it is. It may be concave, a little
/// warped, or reach its holes through slits. Returns false if it was too intricate, and the rest was filled as a fan.
bool triangulate(std::span<const uint32_t> polygon, std::span<const glm::dvec3> positions,
                 std::vector<uint32_t>& indices);

}  // namespace geodrape
