#pragma once

#include <vector>

#include "models/cloud/cloud_point.hpp"
#include "models/cloud/cloud_store.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape {

/// Written subtrees that have no parent yet.
struct Forest {
    std::vector<TreeNode> roots;
    /// The points of the roots.
    std::vector<CloudPoint> points;
    /// The coarsest grid that any of them was thinned on.
    double cell = 0;
    /// Over the points in the leaves.
    double logSpacingSum = 0;
    double logSpacingCount = 0;

    double typicalSpacing() const;
};

/// Writes an octree from the leaves up. Thread-safe; throws StoreFailure.
class OctreeWriter {
public:
    OctreeWriter(CloudStore& store, size_t nodePoints) : store_(store), nodePoints_(nodePoints) {}

    /// Writes the tree of some points, and leaves them in disorder. `scratch` is as long.
    Forest write(std::span<CloudPoint> points, std::span<CloudPoint> scratch) const;
    /// Gives neighbours a parent, unless together they are no more than one node's worth.
    Forest join(std::vector<Forest> parts) const;

private:
    Forest writeLeaf(std::span<const CloudPoint> points, const Box& bounds) const;

    CloudStore& store_;
    size_t nodePoints_;
};

}  // namespace geodrape
