#pragma once

#include "models/stream/chunk.hpp"

namespace geodrape {

/// Sets the chunk's spacing and each point's spacing code from its positions: the square root of the area of surface
/// that a point has to itself. On wires it is the step along the wire, and lone points get the chunk's spacing.
/// `fallback`, in the tree's units, serves a chunk whose points are too few or too scattered to tell.
void measureSpacing(FileChunk& chunk, const glm::dvec3& axisScale, double fallback);

}  // namespace geodrape
