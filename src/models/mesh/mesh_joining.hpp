#pragma once

#include <span>

#include "models/mesh/mesh_seams.hpp"

namespace geodrape::models {

/// The triangles of several LOD nodes (patches) joined into one patch, ready to be simplified.
struct JoinedPatches {
    /// Welds vertices at the same position if their attributes match, or regardless if the result is to be `baked` to
    /// vertex colours.
    JoinedPatches(std::span<const MeshPatch> patches, bool baked, const SharedMeshData& shared, const MeshSeams& seams);

    /// The longest side of the bounding box; never zero.
    double extent() const;
    /// The vertex spacing if the surface were made of `triangles` equal triangles; never zero.
    double spacingOf(size_t triangles) const;
    /// For each vertex, the first vertex in the same cell of a grid of cubes.
    std::vector<uint32_t> firstInCubes(double side) const;

    MeshPatch patch;
    /// The positions of the patch's vertices, relative to the first, in file units times SharedMeshData::axisScale.
    std::vector<glm::vec3> positions;
};

}  // namespace geodrape::models
