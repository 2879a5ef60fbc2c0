#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <span>

namespace geodrape {

/// How far the farthest of the points lies from the triangles, of which there is at least one.
/// It is quickest when points that follow each other lie close together.
double farthestDistance(std::span<const glm::vec3> points, std::span<const glm::vec3> vertices,
                        std::span<const uint32_t> indices);

}  // namespace geodrape
