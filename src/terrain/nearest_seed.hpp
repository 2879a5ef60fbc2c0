#pragma once

#include <glm/vec2.hpp>
#include <vector>

namespace geodrape::terrain {

/// A vector distance transform: for each cell of a row-major grid, the offset to the nearest seed cell. The grid must
/// have a seed.
std::vector<glm::ivec2> stepsToNearestSeed(const std::vector<bool>& isSeed, int width);

}  // namespace geodrape::terrain
