#pragma once

#include <span>

#include "models/mesh/mesh_seams.hpp"

namespace geodrape {

/// Patches joined into one, ready to be simplified.
struct JoinedPatches {
    /// Vertices at one place become one if they look alike, or if the result is to be `baked`.
    JoinedPatches(std::span<const MeshPatch> patches, bool baked, const MeshStock& stock, const MeshSeams& seams);

    /// The longest side of its box; never zero.
    double extent() const;
    /// How far apart the vertices of so many even triangles would be; never zero.
    double spacingOf(size_t triangles) const;
    /// For each vertex, the first that lies in the same cube.
    std::vector<uint32_t> firstInCubes(double side) const;

    MeshPatch patch;
    /// Of the patch's vertices, from the first, in the tree's units.
    std::vector<glm::vec3> positions;
};

}  // namespace geodrape
