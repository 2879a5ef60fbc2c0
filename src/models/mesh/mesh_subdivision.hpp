#pragma once

#include <cmath>
#include <span>

#include "models/stream/chunk.hpp"

namespace geodrape::models {

/// Splits long triangles, so that once projected they follow the curve of the Earth. Whether and where an edge is split
/// depends on its two ends alone, so neighbours agree, in whichever chunks and levels they are.
class Subdivision {
public:
    Subdivision() = default;
    /// Aims at edges of 1/32 of the mesh's extent, and settles for longer ones where that would add many triangles.
    Subdivision(std::span<const glm::dvec3> positions, std::span<const uint32_t> indices, const glm::dvec3& axisScale);

    /// The longest edge that is not split, in file units times `axisScale`.
    double maxEdge() const { return maxEdge_; }
    /// How many triangles apply() makes of the triangle with these corners.
    uint64_t count(const std::array<glm::dvec3, 3>& corners) const;
    void apply(FileChunk& chunk) const;

private:
    class Splitter;

    /// The corner at which the longest edge starts, if that edge is too long.
    std::optional<size_t> edgeToSplit(const std::array<glm::dvec3, 3>& corners) const;
    bool isCheap(std::span<const glm::dvec3> positions, std::span<const uint32_t> indices) const;

    glm::dvec3 axisScale_{1};
    double maxEdge_ = HUGE_VAL;
};

}  // namespace geodrape::models
