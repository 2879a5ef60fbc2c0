#pragma once

#include <stop_token>

#include "analysis/surfaces/leaf_bvh.hpp"
#include "base/lru_cache.hpp"

namespace geodrape::analysis {

/// Rays treat a cloud's point as a sphere, whose radius is the local point spacing times a radius scale. At this scale,
/// the spheres just close the gaps between the points.
constexpr double closingRadiusScale = 0.95;
/// The largest radius scale that cast() may be given. The nodes' boxes are padded for it.
constexpr double greatestRadiusScale = 3 * closingRadiusScale;

/// A hit, with the leaf node that it is in.
struct ModelHit : BvhHit {
    models::TreeNode node;
};

/// A picked point's coordinates in its file's own system, and its attributes.
struct PointFacts {
    glm::dvec3 coordinates{0};
    /// Empty for a mesh.
    std::optional<models::PointAttributes> attributes;
};

/// Ray casts and nearest-point searches on the finest LOD of one mesh or cloud. Its LOD tree is the upper levels of
/// the BVH, and leaves are loaded when a search reaches them. It is for one thread; calls block, and throw InputError.
class ModelBvh {
public:
    explicit ModelBvh(PlacedModel model);

    const PlacedModel& model() const { return model_; }
    /// The bounds of the whole model, stray points included.
    geo::GeoBox bounds() const;
    /// As LeafBvh::cast() and LeafBvh::nearest(), over all leaves.
    std::optional<ModelHit> cast(Ray ray, double radiusScale, Spheres spheres = Spheres::Centred);
    std::optional<ModelHit> nearest(const glm::dvec3& point, double withinM);
    /// Limits the leaves that stay in memory.
    void setCacheBytes(size_t bytes) { leaves_.setCapacity(bytes); }
    /// The leaves near a point, the nearest first. Throws Cancelled if it is stopped while it waits for a server.
    std::vector<std::shared_ptr<const LeafBvh>> leavesAround(const glm::dvec3& point, double withinM, size_t most,
                                                             const std::stop_token& stop = {});
    PointFacts factsOf(const ModelHit& hit) const;

private:
    struct Node {
        models::TreeNode node;
        /// Empty where the projection fails; such a node is always searched.
        std::optional<geo::OrientedBox> box;
        std::vector<Node> children;
    };

    std::vector<Node> nodesFor(const std::vector<models::TreeNode>& nodes) const;
    /// The BVH of a leaf. For an inner node it returns null, and fills in the node's children.
    std::shared_ptr<const LeafBvh> open(Node& node, const std::stop_token& stop);
    /// Visits the leaves that may be nearer than `bestM`, the nearest first. `reachOf` gives a lower bound on the
    /// distance to a box.
    template <class Reach, class Visit>
    void search(const double& bestM, const Reach& reachOf, const Visit& visit, const std::stop_token& stop = {});

    PlacedModel model_;
    std::vector<Node> roots_;
    /// The loaded leaves, with their sizes in bytes as costs.
    LruCache<const Node*, std::shared_ptr<const LeafBvh>> leaves_{64 << 20};
};

}  // namespace geodrape::analysis
