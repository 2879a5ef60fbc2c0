#include "analysis/surfaces/leaf_bvh.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "models/stream/chunk_projection.hpp"

namespace geodrape::analysis {
namespace {

constexpr uint32_t leafPrimitives = 8;
/// A ray may miss a triangle by this share of it, so that none slips between two chunks.
constexpr double edgeSlack = 1e-4;

using Corners = std::array<glm::dvec3, 3>;

/// Infinite for a miss.
double entryM(const glm::dvec3& origin, const glm::dvec3& direction, const glm::dvec3& low, const glm::dvec3& high) {
    double fromM = 0;
    double toM = INFINITY;
    for (int axis = 0; axis < 3; ++axis) {
        if (direction[axis] == 0) {
            if (origin[axis] < low[axis] || origin[axis] > high[axis]) return INFINITY;
            continue;
        }
        const double first = (low[axis] - origin[axis]) / direction[axis];
        const double second = (high[axis] - origin[axis]) / direction[axis];
        fromM = std::max(fromM, std::min(first, second));
        toM = std::min(toM, std::max(first, second));
    }
    return fromM <= toM ? fromM : INFINITY;
}

/// The weights of a point's foot on the triangle's plane; NaN for a triangle with no area.
glm::dvec3 weightsOf(const glm::dvec3& point, const Corners& corners, const glm::dvec3& normal) {
    const auto weight = [&](size_t i) {
        return glm::dot(glm::cross(corners[(i + 1) % 3] - point, corners[(i + 2) % 3] - point), normal);
    };
    return glm::dvec3(weight(0), weight(1), weight(2)) / glm::dot(normal, normal);
}

glm::dvec3 normalOf(const Corners& corners) {
    return glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
}

bool isWithin(const glm::dvec3& weights, double slack) {
    return weights.x >= -slack && weights.y >= -slack && weights.z >= -slack;
}

glm::dvec3 nearestWeights(const glm::dvec3& point, const Corners& corners) {
    glm::dvec3 best = weightsOf(point, corners, normalOf(corners));
    if (isWithin(best, 0)) return best;
    double leastM = INFINITY;
    for (int i = 0; i < 3; ++i) {
        const glm::dvec3 side = corners[(i + 1) % 3] - corners[i];
        const double share =
            std::clamp(glm::dot(point - corners[i], side) / std::max(glm::dot(side, side), 1e-30), 0.0, 1.0);
        const double distanceM = glm::distance(point, corners[i] + side * share);
        if (distanceM >= leastM) continue;
        leastM = distanceM;
        best = glm::dvec3(0);
        best[i] = 1 - share;
        best[(i + 1) % 3] = share;
    }
    return best;
}

}  // namespace

Ray Ray::between(const glm::dvec3& from, const glm::dvec3& to) {
    const double lengthM = glm::distance(from, to);
    return {from, lengthM > 0 ? (to - from) / lengthM : glm::dvec3(0, 0, 1), lengthM};
}

std::optional<double> Ray::entryInto(const geo::OrientedBox& box) const {
    const double distanceM =
        entryM((origin - box.centre) * box.axes, direction * box.axes, -box.halfSize, box.halfSize);
    return distanceM <= lengthM && std::isfinite(distanceM) ? std::optional(distanceM) : std::nullopt;
}

LeafBvh::LeafBvh(models::FileChunk chunk, const PlacedModel& model) : indices_(std::move(chunk.attributes.indices)) {
    if (chunk.positions.empty()) return;
    const double errorM =
        models::projectNode({.bounds = {chunk.positions[0], chunk.positions[0]}, .error = chunk.spacing},
                            *model.projection, model.tree->axisScale())
            .error;
    const double spacingM = errorM * glm::length(glm::dvec3(model.toEarth[0]));
    model.projection->apply(chunk.positions);
    for (glm::dvec3& position : chunk.positions) position = model.toEarth * glm::dvec4(position, 1);
    const auto placed =
        std::ranges::find_if(chunk.positions, [](const glm::dvec3& point) { return std::isfinite(point.x); });
    if (placed == chunk.positions.end()) return;
    origin_ = *placed;
    axes_ = geo::enuAxes(geo::toGeodetic(origin_));
    for (const glm::dvec3& position : chunk.positions) positions_.emplace_back((position - origin_) * axes_);

    for (const models::PointAttributes& look : chunk.attributes.points) {
        // A stray point has no neighbours, and must not become a wall.
        const double ownM =
            spacingM * std::min(std::exp2((look.spacingCode - models::PointAttributes::evenSpacingCode) / 8.0), 2.0);
        radiiM_.push_back(static_cast<float>(ownM));
        widestM_ = std::max(widestM_, radiiM_.back());
    }
    const auto isShown = [&](uint32_t i) {
        if (!indices_.empty()) return std::isfinite(corner(i, 0).x + corner(i, 1).x + corner(i, 2).x);
        const models::PointAttributes& look = chunk.attributes.points[i];
        return std::isfinite(positions_[i].x) && !model.hiddenClasses[look.classification] &&
               (model.showWithheld || (look.flags & models::PointAttributes::withheldFlag) == 0);
    };
    for (uint32_t i = 0; i < (indices_.empty() ? radiiM_.size() : indices_.size() / 3); ++i) {
        if (isShown(i)) order_.push_back(i);
    }
    if (!order_.empty()) build(0, static_cast<uint32_t>(order_.size()));
}

void LeafBvh::build(uint32_t first, uint32_t count) {
    const auto run = std::span(order_).subspan(first, count);
    Node node{glm::vec3(INFINITY), glm::vec3(-INFINITY), first, count};
    for (const uint32_t primitive : run) {
        for (size_t which = 0; which < cornersEach(); ++which) {
            node.low = glm::min(node.low, corner(primitive, which));
            node.high = glm::max(node.high, corner(primitive, which));
        }
    }
    const size_t index = nodes_.size();
    nodes_.push_back(node);
    if (count <= leafPrimitives) return;
    const glm::vec3 size = node.high - node.low;
    const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    std::ranges::nth_element(run, run.begin() + count / 2, {},
                             [&](uint32_t primitive) { return corner(primitive, 0)[axis]; });
    build(first, count / 2);
    nodes_[index].first = static_cast<uint32_t>(nodes_.size());
    nodes_[index].count = 0;
    build(first + count / 2, count - count / 2);
}

template <class Reach, class Visit>
void LeafBvh::search(uint32_t node, const double& bestM, const Reach& reachOf, const Visit& visit) const {
    const Node& at = nodes_[node];
    for (uint32_t i = 0; i < at.count; ++i) visit(order_[at.first + i]);
    if (at.count > 0) return;
    std::array children{std::pair(reachOf(nodes_[node + 1]), node + 1), std::pair(reachOf(nodes_[at.first]), at.first)};
    if (children[1] < children[0]) std::swap(children[0], children[1]);
    for (const auto& [reachM, child] : children) {
        if (reachM < bestM) search(child, bestM, reachOf, visit);
    }
}

std::optional<BvhHit> LeafBvh::cast(const Ray& ray, double radiusScale, Spheres spheres) const {
    std::optional<BvhHit> hit;
    if (nodes_.empty()) return hit;
    const glm::dvec3 origin = (ray.origin - origin_) * axes_;
    const glm::dvec3 direction = ray.direction * axes_;
    const double dropRadii = spheres == Spheres::HangingBelow ? 1 : 0;
    const double paddingM = (1 + dropRadii) * radiusScale * widestM_ + 1e-3;
    double bestM = ray.lengthM;
    const auto reachOf = [&](const Node& node) {
        return entryM(origin, direction, glm::dvec3(node.low) - paddingM, glm::dvec3(node.high) + paddingM);
    };
    search(0, bestM, reachOf, [&](uint32_t primitive) {
        BvhHit found{.primitive = primitive};
        if (indices_.empty()) {
            const glm::dvec3 toPoint = glm::dvec3(positions_[primitive]) - origin;
            found.distanceM = glm::dot(toPoint, direction);
            const double radiusM = radiusScale * radiiM_[primitive];
            const glm::dvec3 toCentre = toPoint - glm::dvec3(0, 0, dropRadii * radiusM);
            if (glm::distance(toCentre, direction * glm::dot(toCentre, direction)) > radiusM) return;
        } else {
            const Corners corners{corner(primitive, 0), corner(primitive, 1), corner(primitive, 2)};
            const glm::dvec3 normal = normalOf(corners);
            found.distanceM = glm::dot(corners[0] - origin, normal) / glm::dot(direction, normal);
            found.weights = weightsOf(origin + direction * found.distanceM, corners, normal);
            if (!isWithin(found.weights, edgeSlack)) return;
        }
        if (!(found.distanceM >= 0 && found.distanceM < bestM)) return;
        bestM = found.distanceM;
        found.point = ray.at(bestM);
        hit = found;
    });
    return hit;
}

std::optional<BvhHit> LeafBvh::nearest(const glm::dvec3& point, double withinM, double radiusScale) const {
    std::optional<BvhHit> hit;
    if (nodes_.empty()) return hit;
    const glm::dvec3 local = (point - origin_) * axes_;
    const auto reachOf = [&](const Node& node) {
        return glm::distance(local, glm::clamp(local, glm::dvec3(node.low), glm::dvec3(node.high))) -
               radiusScale * widestM_;
    };
    search(0, withinM, reachOf, [&](uint32_t primitive) {
        BvhHit found{corner(primitive, 0), 0, primitive};
        if (!indices_.empty()) {
            const Corners corners{corner(primitive, 0), corner(primitive, 1), corner(primitive, 2)};
            found.weights = nearestWeights(local, corners);
            found.point = glm::dmat3(corners[0], corners[1], corners[2]) * found.weights;
        }
        found.distanceM = glm::distance(local, found.point) - (indices_.empty() ? radiusScale * radiiM_[primitive] : 0);
        if (!(found.distanceM < withinM)) return;
        withinM = found.distanceM;
        found.point = origin_ + axes_ * found.point;
        hit = found;
    });
    return hit;
}

size_t LeafBvh::bytes() const {
    return positions_.size() * sizeof(glm::vec3) + 4 * (indices_.size() + radiiM_.size() + order_.size()) +
           nodes_.size() * sizeof(Node);
}

}  // namespace geodrape::analysis
