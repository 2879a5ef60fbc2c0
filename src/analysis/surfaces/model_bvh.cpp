#include "analysis/surfaces/model_bvh.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <queue>
#include <utility>

#include "geo/geo_volume.hpp"
#include "models/stream/chunk_projection.hpp"

namespace geodrape::analysis {

ModelBvh::ModelBvh(PlacedModel model) : model_(std::move(model)), roots_(nodesFor(model_.tree->roots())) {}

std::vector<ModelBvh::Node> ModelBvh::nodesFor(const std::vector<models::TreeNode>& nodes) const {
    std::vector<Node> made;
    for (const models::TreeNode& node : nodes) {
        models::ProjectedNode shape = models::projectNode(node, *model_.projection, model_.tree->axisScale());
        Node& added = made.emplace_back(Node{node});
        if (!shape.box) continue;
        if (model_.tree->kind() == models::ModelKind::Cloud)
            shape.box->halfSize += 2 * greatestRadiusScale * shape.error;
        shape.box->halfSize += 0.01;
        added.box = models::transformed(*shape.box, model_.toEarth);
    }
    return made;
}

geo::GeoBox ModelBvh::bounds() const {
    geo::GeoBox all = model_.bounds;
    for (const Node& root : roots_)
        all = root.box ? all.joinedWith(geo::GeoVolume::around(*root.box).box) : geo::GeoBox();
    return all;
}

void ModelBvh::open(Node& node) {
    node.usedAt = ++uses_;
    if (node.bvh || !node.children.empty()) return;
    models::LoadedNode loaded = model_.tree->load(node.node);
    node.children = nodesFor(loaded.children);
    if (!node.children.empty()) return;
    if (bytes_ > cacheBytes_) evictLeaves();
    node.bvh = std::make_shared<LeafBvh>(std::move(loaded.chunk), model_);
    bytes_ += node.bvh->bytes();
    loaded_.push_back(&node);
}

void ModelBvh::evictLeaves() {
    std::ranges::sort(loaded_, std::greater(), &Node::usedAt);
    for (; bytes_ > cacheBytes_ / 2; loaded_.pop_back()) bytes_ -= std::exchange(loaded_.back()->bvh, nullptr)->bytes();
}

template <class Reach, class Visit>
void ModelBvh::search(const double& bestM, const Reach& reachOf, const Visit& visit) {
    using Waiting = std::pair<double, Node*>;
    std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting;
    const auto consider = [&](std::vector<Node>& nodes) {
        for (Node& node : nodes) {
            if (const double reachM = node.box ? reachOf(*node.box) : 0; reachM < bestM) waiting.emplace(reachM, &node);
        }
    };
    consider(roots_);
    while (!waiting.empty() && waiting.top().first < bestM) {
        Node& node = *waiting.top().second;
        waiting.pop();
        open(node);
        if (node.bvh) visit(node);
        consider(node.children);
    }
}

std::optional<ModelHit> ModelBvh::cast(Ray ray, double radiusScale, Spheres spheres) {
    std::optional<ModelHit> best;
    search(
        ray.lengthM, [&](const geo::OrientedBox& box) { return ray.entryInto(box).value_or(INFINITY); },
        [&](const Node& leaf) {
            const std::optional<BvhHit> hit = leaf.bvh->cast(ray, radiusScale, spheres);
            if (!hit) return;
            best = {*hit, leaf.node};
            ray.lengthM = hit->distanceM;
        });
    return best;
}

std::optional<ModelHit> ModelBvh::nearest(const glm::dvec3& point, double withinM) {
    std::optional<ModelHit> best;
    search(
        withinM, [&](const geo::OrientedBox& box) { return box.distanceTo(point); },
        [&](const Node& leaf) {
            const std::optional<BvhHit> hit = leaf.bvh->nearest(point, withinM, 0);
            if (!hit) return;
            best = {*hit, leaf.node};
            withinM = hit->distanceM;
        });
    return best;
}

std::vector<std::shared_ptr<const LeafBvh>> ModelBvh::leavesAround(const glm::dvec3& point, double withinM,
                                                                   size_t most) {
    std::vector<std::shared_ptr<const LeafBvh>> leaves;
    search(
        withinM, [&](const geo::OrientedBox& box) { return box.distanceTo(point); },
        [&](const Node& leaf) {
            leaves.push_back(leaf.bvh);
            if (leaves.size() == most) withinM = 0;
        });
    return leaves;
}

PointFacts ModelBvh::factsOf(const ModelHit& hit) const {
    const models::FileChunk chunk = model_.tree->load(hit.node).chunk;
    if (chunk.attributes.indices.empty())
        return {chunk.positions.at(hit.primitive), chunk.attributes.points.at(hit.primitive)};
    const auto corner = [&](size_t which) {
        return chunk.positions.at(chunk.attributes.indices.at(3 * size_t{hit.primitive} + which));
    };
    return {glm::dmat3(corner(0), corner(1), corner(2)) * hit.weights};
}

}  // namespace geodrape::analysis
