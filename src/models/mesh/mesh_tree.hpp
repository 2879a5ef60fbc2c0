#pragma once

#include <memory>

#include "base/progress.hpp"
#include "formats/mesh_data.hpp"
#include "models/model_facts.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape {

/// The facts of a mesh, with the warnings that its reader left in it.
ModelFacts measureMesh(const MeshData& mesh);

struct MeshTreeSizes {
    /// The most triangles of the file in one leaf.
    uint32_t leafTriangles = 16384;
    /// What the nodes above aim at, without their borders.
    uint32_t innerTriangles = 8192;
};

/// Cuts a mesh into chunks with levels of detail, on all cores. Any cut through the tree is free of cracks.
/// Move the mesh in: its memory is given back as the tree grows. Throws Cancelled.
std::shared_ptr<const ChunkTree> buildMeshTree(MeshData mesh, glm::dvec3 axisScale, Progress& progress,
                                               const MeshTreeSizes& sizes = {});

}  // namespace geodrape
