#pragma once

#include <vector>

#include "geo/box.hpp"
#include "models/stream/chunk.hpp"

namespace geodrape {

enum class ModelKind { Cloud, Mesh };

struct TreeNode {
    /// Means something to its tree only.
    uint64_t id = 0;
    /// Of all that is under it, in the file's coordinates.
    Box bounds;
    /// In the tree's units: a cloud's point spacing, or how far a mesh strays from the true surface.
    double error = 0;
    /// Points or triangles; an estimate will do.
    uint32_t weight = 0;
};

struct LoadedNode {
    FileChunk chunk;
    /// Together they show all that the chunk shows, in more detail, and are drawn in its place.
    std::vector<TreeNode> children;
};

/// A cloud or mesh at every level of detail, in the file's own coordinates, so that no placement changes it.
class ChunkTree {
public:
    virtual ~ChunkTree() = default;

    virtual ModelKind kind() const = 0;
    /// File coordinates times this are the tree's units, equally long on all axes: (1, 1, 1) but for files in degrees.
    virtual glm::dvec3 axisScale() const = 0;
    virtual std::vector<TreeNode> roots() const = 0;
    /// Runs on many workers at once, and may block. Throws InputError.
    virtual LoadedNode load(const TreeNode& node) const = 0;
    /// As load(), for callers that use only the leaves. It may skip an inner node's chunk and the points' spacing.
    virtual LoadedNode loadForAnalysis(const TreeNode& node) const { return load(node); }
};

}  // namespace geodrape
