#pragma once

#include <glm/vec2.hpp>
#include <vector>

namespace geodrape {

/// For each cell of a grid in rows, the step to the nearest cell that is a seed. There must be one.
std::vector<glm::ivec2> stepsToNearestSeed(const std::vector<bool>& isSeed, int width);

}  // namespace geodrape
