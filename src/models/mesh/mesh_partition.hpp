#pragma once

#include <span>
#include <vector>

#include "base/progress.hpp"
#include "models/mesh/mesh_patch.hpp"

namespace geodrape::models {

/// A half-open range of MeshPartition::order.
struct TriangleRun {
    uint32_t first = 0;
    uint32_t end = 0;

    uint32_t count() const { return end - first; }
    bool holds(const TriangleRun& other) const { return first <= other.first && other.end <= end; }
};

/// A spatial hierarchy of triangle groups. Each group becomes one LOD node.
struct MeshPartition {
    struct Group {
        TriangleRun run;
        uint32_t firstChild = 0;
        /// The number of children: none, two or four.
        uint32_t childCount = 0;
    };

    /// The indices of all triangles, arranged so that every group is one run. Within a leaf they ascend.
    std::vector<uint32_t> order;
    /// The root first, then level by level.
    std::vector<Group> groups;
    /// The index in `groups` at which each level starts, followed by the size of `groups`.
    std::vector<size_t> levelEdges;
};

/// Splits the triangles at the median of their longest axis until no leaf has more than `leafTriangles`.
/// Throws Cancelled.
MeshPartition partitionMesh(const SharedMeshData& shared, std::span<const uint32_t> indices, uint32_t leafTriangles,
                            const Progress& progress);

}  // namespace geodrape::models
