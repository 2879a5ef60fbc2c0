#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <span>

namespace geodrape {

/// Where two triangles lie in one plane, to within `flatness`, it swaps their common edge for their other diagonal if
/// that makes them less thin or undoes a fold. It looks at edges longer than `longEdge` and at triangles with no area.
/// Borders and seams stay as they are.
void flipLongEdges(std::span<uint32_t> indices, std::span<const glm::vec3> positions, double longEdge, double flatness);

}  // namespace geodrape
