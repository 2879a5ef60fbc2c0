#pragma once

#include <mutex>

#include "analysis/measurement.hpp"
#include "analysis/surfaces/placed_model.hpp"
#include "analysis/surfaces/plan_frame.hpp"
#include "analysis/surfaces/point_grid.hpp"
#include "base/lru_cache.hpp"
#include "base/progress.hpp"

namespace geodrape::analysis {

/// The points of one leaf of a cloud's LOD tree, indexed for searching.
using LeafGrids = std::shared_ptr<const std::vector<PointGrid>>;

/// The leaves of all clouds that are in memory, with their sizes in bytes as costs.
struct LeafCache {
    std::mutex mutex;
    LruCache<const void*, LeafGrids> leaves{0};
};

/// A 2D index over a cloud's LOD tree, for finding the points near a place. Leaves are loaded when a search reaches
/// them.
class PlanIndex {
    struct Node;

public:
    /// With CloudSurface::Ground the index holds only the ground points, and otherwise all points that are shown.
    PlanIndex(PlacedModel model, CloudSurface surface, LeafCache& cache);
    ~PlanIndex();
    PlanIndex(const PlanIndex&) = delete;
    PlanIndex& operator=(const PlanIndex&) = delete;

    const PlanFrame& frame() const { return frame_; }

    /// One thread's searches. It remembers the nodes round the last search, so searches should lie close together.
    class Cursor {
    public:
        Cursor(PlanIndex& index, const Progress& progress) : index_(index), progress_(progress) {}

        /// As PointGrid::collect. It blocks, and throws InputError or Cancelled.
        void collect(const Disc& disc, const Disc& clip, std::vector<PlanPoint>& found);
        /// Lets go of leaves that the searches have moved away from. The points found so far become invalid.
        void release() { left_.clear(); }

    private:
        struct Entry {
            Node* node;
            /// Null until the node has turned out to be a leaf.
            LeafGrids grids;
        };

        void moveTo(const Disc& disc);
        void addNear(std::span<const std::unique_ptr<Node>> nodes);

        PlanIndex& index_;
        const Progress& progress_;
        PlanBox region_;
        /// These nodes hold every point in the region.
        std::vector<Entry> near_;
        /// Leaves that the searches have moved away from, kept until release().
        std::vector<Entry> left_;
    };

private:
    struct Node {
        models::TreeNode node;
        PlanBox box;
        /// Held while the node loads.
        std::mutex mutex;
        std::vector<std::unique_ptr<Node>> children;
    };

    /// From the file's coordinates to plan coordinates and heights.
    void toPlan(std::span<glm::dvec3> points) const;
    std::vector<std::unique_ptr<Node>> nodesFor(const std::vector<models::TreeNode>& nodes) const;
    /// The points of a leaf. For an inner node it returns null, and fills in the node's children.
    LeafGrids open(Node& node);
    void forget(std::span<const std::unique_ptr<Node>> nodes);

    PlacedModel model_;
    CloudSurface surface_;
    LeafCache& cache_;
    PlanFrame frame_;
    std::vector<std::unique_ptr<Node>> roots_;
};

}  // namespace geodrape::analysis
