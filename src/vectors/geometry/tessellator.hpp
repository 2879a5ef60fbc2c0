#pragma once

#include "vectors/geometry/plane.hpp"

namespace geodrape::vectors {

/// The triangles that fill rings by the even-odd rule, three corners each, with none over another. The rings may touch
/// and cross themselves and each other. Empty if the rings are too tangled: hundreds of times as long as their bounds
/// are wide.
std::optional<std::vector<glm::dvec2>> tessellate(std::span<const Ring> rings);

/// The outline of the same area, as rings that do not cross. Outer rings have a positive twiceSignedArea(), holes a
/// negative one.
std::optional<std::vector<Ring>> resolveIntersections(std::span<const Ring> rings);

}  // namespace geodrape::vectors
