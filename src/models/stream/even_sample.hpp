#pragma once

#include "models/place/placement.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape::models {

/// About `count` points in model space, spread evenly over a cloud or mesh, taken from its coarse LODs.
/// Noise points are left out. Blocks; throws InputError.
std::vector<glm::dvec3> sampleEvenly(const ChunkTree& tree, const Projection& projection, size_t count);

}  // namespace geodrape::models
