#pragma once

#include <optional>

#include "models/place/placement.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape::models {

/// An LOD node's bounding volume and geometric error in model space, as LOD selection needs them.
struct ProjectedNode {
    TreeNode node;
    /// Bounds the node and its descendants. Empty if they extend so far that the projection fails or is no longer
    /// one-to-one.
    std::optional<geo::OrientedBox> box;
    double error = 0;
};

/// A chunk (the content of one LOD node) in model space, with its bounding box.
struct ProjectedChunk {
    Chunk chunk;
    /// The box is in model space, and bounds the chunk alone, without the node's descendants.
    geo::OrientedBox box;
};

ProjectedNode projectNode(const TreeNode& node, const Projection& projection, const glm::dvec3& axisScale);

/// Drops the points and triangles that cannot be projected. `toEarth` is used only to make the box upright.
ProjectedChunk projectChunk(FileChunk source, const Projection& projection, const glm::dvec3& axisScale,
                            const glm::dmat4& toEarth);

/// `toEarth` must be a similarity transform.
geo::OrientedBox transformed(const geo::OrientedBox& box, const glm::dmat4& toEarth);

}  // namespace geodrape::models
