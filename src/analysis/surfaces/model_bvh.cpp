#include "analysis/surfaces/model_bvh.hpp"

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

std::shared_ptr<const LeafBvh> ModelBvh::open(Node& node, const std::stop_token& stop) {
    if (!node.children.empty()) return nullptr;
    if (const auto* known = leaves_.find(&node)) return *known;
    models::LoadedNode loaded = model_.tree->loadUnlessStopped(node.node, stop);
    node.children = nodesFor(loaded.children);
    if (!node.children.empty()) return nullptr;
    const auto bvh = std::make_shared<const LeafBvh>(std::move(loaded.chunk), model_);
    return leaves_.put(&node, bvh, bvh->bytes());
}

template <class Reach, class Visit>
void ModelBvh::search(const double& bestM, const Reach& reachOf, const Visit& visit, const std::stop_token& stop) {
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
        if (const std::shared_ptr<const LeafBvh> bvh = open(node, stop)) visit(node, bvh);
        consider(node.children);
    }
}

std::optional<ModelHit> ModelBvh::cast(Ray ray, double radiusScale, Spheres spheres) {
    std::optional<ModelHit> best;
    search(
        ray.lengthM, [&](const geo::OrientedBox& box) { return ray.entryInto(box).value_or(INFINITY); },
        [&](const Node& leaf, const std::shared_ptr<const LeafBvh>& bvh) {
            const std::optional<BvhHit> hit = bvh->cast(ray, radiusScale, spheres);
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
        [&](const Node& leaf, const std::shared_ptr<const LeafBvh>& bvh) {
            const std::optional<BvhHit> hit = bvh->nearest(point, withinM, 0);
            if (!hit) return;
            best = {*hit, leaf.node};
            withinM = hit->distanceM;
        });
    return best;
}

std::vector<std::shared_ptr<const LeafBvh>> ModelBvh::leavesAround(const glm::dvec3& point, double withinM, size_t most,
                                                                   const std::stop_token& stop) {
    std::vector<std::shared_ptr<const LeafBvh>> leaves;
    search(
        withinM, [&](const geo::OrientedBox& box) { return box.distanceTo(point); },
        [&](const Node&, const std::shared_ptr<const LeafBvh>& bvh) {
            leaves.push_back(bvh);
            if (leaves.size() == most) withinM = 0;
        },
        stop);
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
