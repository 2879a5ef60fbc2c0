#pragma once

#include <optional>

#include "models/place/placement.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape {

/// A node as the selection sees it, in model space.
struct ProjectedNode {
    TreeNode node;
    /// Around all that is under it. None where its bounds reach so far that the projection fails or folds.
    std::optional<OrientedBox> box;
    double error = 0;
};

struct ProjectedChunk {
    Chunk chunk;
    /// In model space, and tight around the chunk alone.
    OrientedBox box;
};

ProjectedNode projectNode(const TreeNode& node, const Projection& projection, const glm::dvec3& axisScale);

/// Leaves out the points and triangles that have no place. `toEarth` only tells the box which way is up.
ProjectedChunk projectChunk(FileChunk source, const Projection& projection, const glm::dvec3& axisScale,
                            const glm::dmat4& toEarth);

/// `toEarth` is a rotation, one scale and a shift.
OrientedBox transformed(const OrientedBox& box, const glm::dmat4& toEarth);

}  // namespace geodrape
