#pragma once

#include "models/stream/chunk.hpp"

namespace geodrape::models {

/// Estimates point spacing, which sets the size of each point's disc: sets the chunk's spacing and each point's
/// PointAttributes::spacingCode. Spacing is the square root of the surface area per point; on wires it is the step
/// along the wire, and isolated points get the chunk's spacing. `fallback`, in file units times `axisScale`, is used
/// where the points are too few or too scattered to measure.
void measureSpacing(FileChunk& chunk, const glm::dvec3& axisScale, double fallback);

}  // namespace geodrape::models
