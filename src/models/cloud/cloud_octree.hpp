#pragma once

#include <vector>

#include "models/cloud/cloud_point.hpp"
#include "models/cloud/cloud_store.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape::models {

/// Octree subtrees that have been written to the index and have no parent yet.
struct Forest {
    std::vector<TreeNode> roots;
    /// The points of the roots.
    std::vector<CloudPoint> points;
    /// The cell size of the coarsest voxel grid that any root was thinned on.
    double cell = 0;
    /// Sum and count of log(spacing) over the points in the leaves, for the geometric mean.
    double logSpacingSum = 0;
    double logSpacingCount = 0;

    /// The geometric mean of the point spacing in the leaves.
    double typicalSpacing() const;
};

/// Writes an LOD octree from the leaves up; each parent is a subsample of its children.
/// Thread-safe; throws StoreFailure.
class OctreeWriter {
public:
    OctreeWriter(CloudStore& store, size_t nodePoints) : store_(store), nodePoints_(nodePoints) {}

    /// Writes the subtree of `points`, and reorders them. `scratch` must be the same length.
    Forest write(std::span<CloudPoint> points, std::span<CloudPoint> scratch) const;
    /// Gives neighbouring subtrees a common parent, unless all their roots' points would fit in one node.
    Forest join(std::vector<Forest> parts) const;

private:
    Forest writeLeaf(std::span<const CloudPoint> points, const geo::Box& bounds) const;

    CloudStore& store_;
    size_t nodePoints_;
};

}  // namespace geodrape::models
