#pragma once

#include <span>

#include "models/mesh/mesh_seams.hpp"

namespace geodrape::models {

/// The result of simplifying one LOD node.
struct SimplifiedPatch {
    MeshPatch patch;
    /// The error in appearance, as a length: once it covers a pixel, blurred colours or shifted seams become visible.
    double appearanceError = 0;
};

/// Joins the triangles of an LOD node's children into one MeshPatch, which has fewer triangles and the same border
/// towards other nodes. `maxTriangles` is a target, which the triangles along the border may exceed. It uses
/// meshoptimizer's quadric edge collapse (Garland and Heckbert, 1997) and, where that is not enough, vertex clustering
/// (Rossignac and Borrel, 1993).
SimplifiedPatch simplifyPatches(std::span<const MeshPatch> children, const TriangleRun& node, size_t maxTriangles,
                                const SharedMeshData& shared, const MeshSeams& seams);

}  // namespace geodrape::models
