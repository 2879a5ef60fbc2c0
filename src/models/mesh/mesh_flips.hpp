#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <span>

namespace geodrape::models {

/// Delaunay edge flipping. Where two triangles are coplanar to within `flatness`, their shared edge is flipped if that
/// makes them less thin or undoes a fold. Only edges longer than `longEdge` and degenerate triangles are examined.
/// Borders and seams do not change.
void flipLongEdges(std::span<uint32_t> indices, std::span<const glm::vec3> positions, double longEdge, double flatness);

}  // namespace geodrape::models
