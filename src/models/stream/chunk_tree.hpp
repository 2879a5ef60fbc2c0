#pragma once

#include <stop_token>
#include <vector>

#include "geo/box.hpp"
#include "models/stream/chunk.hpp"

namespace geodrape::models {

enum class ModelKind { Cloud, Mesh };

/// The metadata of one LOD node, known before its content is loaded.
struct TreeNode {
    /// An identifier that means something only to the tree that made it.
    uint64_t id = 0;
    /// Bounds the node and its descendants, in file coordinates.
    geo::Box bounds;
    /// The geometric error in tree units, from which the screen-space error follows: a cloud's point spacing, or a
    /// mesh's largest distance from the original surface.
    double error = 0;
    /// The number of points or triangles. It may be an estimate.
    uint32_t weight = 0;
};

/// The content and the children of one LOD node.
struct LoadedNode {
    FileChunk chunk;
    /// The children cover the whole chunk in more detail, and replace it (as REPLACE refinement does in 3D Tiles).
    std::vector<TreeNode> children;
};

/// The LOD (level of detail) hierarchy of a point cloud or mesh. It is in the file's own coordinates, so it does not
/// depend on the placement.
class ChunkTree {
public:
    virtual ~ChunkTree() = default;

    virtual ModelKind kind() const = 0;
    /// File coordinates times this give "tree units", which are the same length on all axes.
    /// It is (1, 1, 1) except for files in degrees.
    virtual glm::dvec3 axisScale() const = 0;
    virtual std::vector<TreeNode> roots() const = 0;
    /// Runs on many workers at once, and may block. Throws InputError.
    virtual LoadedNode load(const TreeNode& node) const = 0;
    /// Whether loads wait for a server. Such loads must be kept off the common JobPool.
    virtual bool isRemote() const { return false; }
    /// As load(), but a load that waits for a server throws Cancelled as soon as `stop` is requested.
    virtual LoadedNode loadUnlessStopped(const TreeNode& node, const std::stop_token& /*stop*/) const {
        return load(node);
    }
    /// As load(), for callers that use only the leaves. It may skip an inner node's chunk and the points' spacing.
    virtual LoadedNode loadForAnalysis(const TreeNode& node) const { return load(node); }
};

}  // namespace geodrape::models
