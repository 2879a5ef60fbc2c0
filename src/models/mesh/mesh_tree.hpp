#pragma once

#include <memory>

#include "base/progress.hpp"
#include "formats/mesh_data.hpp"
#include "models/model_facts.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape::models {

/// Computes a mesh's statistics, and copies its reader's warnings.
ModelFacts measureMesh(const formats::MeshData& mesh);

/// The sizes of a mesh's LOD nodes.
struct MeshTreeSizes {
    /// The most triangles of the file in one leaf.
    uint32_t leafTriangles = 16384;
    /// The target for an inner node, not counting the triangles that its border needs.
    uint32_t innerTriangles = 8192;
};

/// Builds a mesh's LOD tree, on all cores. Any cut through the tree is free of cracks.
/// Move the mesh in: its memory is freed as the tree grows. Throws Cancelled.
std::shared_ptr<const ChunkTree> buildMeshTree(formats::MeshData mesh, glm::dvec3 axisScale, Progress& progress,
                                               const MeshTreeSizes& sizes = {});

}  // namespace geodrape::models
