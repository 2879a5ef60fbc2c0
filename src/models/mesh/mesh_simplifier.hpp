#pragma once

#include <span>

#include "models/mesh/mesh_seams.hpp"

namespace geodrape {

struct SimplifiedPatch {
    MeshPatch patch;
    /// The length which, when it fills a pixel, shows that its colours have blurred or its seams have slid.
    double paintError = 0;
};

/// Joins the patches of a node's children into one with fewer triangles and the same border towards other nodes.
/// `maxTriangles` is an aim; the border adds to it.
SimplifiedPatch simplifyPatches(std::span<const MeshPatch> children, const TriangleRun& node, size_t maxTriangles,
                                const MeshStock& stock, const MeshSeams& seams);

}  // namespace geodrape
