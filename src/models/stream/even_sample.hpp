#pragma once

#include "models/place/placement.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape {

/// About so many points in model space, spread over all of a cloud or mesh, from the top of its tree. A cloud's noise
/// is left out. It blocks, and throws InputError.
std::vector<glm::dvec3> sampleEvenly(const ChunkTree& tree, const Projection& projection, size_t count);

}  // namespace geodrape
