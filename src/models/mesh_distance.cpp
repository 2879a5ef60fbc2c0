#include "models/mesh_distance.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

namespace geodrape {
namespace {

constexpr size_t leafTriangles = 4;

double squared(const glm::dvec3& vector) {
    return glm::dot(vector, vector);
}

double squaredDistance(const glm::dvec3& point, const FarthestDistance::Triangle& triangle) {
    const std::array<glm::dvec3, 3> corners{triangle[0] - point, triangle[1] - point, triangle[2] - point};
    const glm::dvec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
    // The nearest point is on an edge that has the point on its outer side; with no such edge, it is in the face.
    double nearest = HUGE_VAL;
    for (size_t i = 0; i < 3; ++i) {
        const glm::dvec3& from = corners[i];
        const glm::dvec3 edge = corners[(i + 1) % 3] - from;
        if (glm::dot(glm::cross(from, edge), normal) > 0) continue;
        const double along = squared(edge) > 0 ? std::clamp(-glm::dot(from, edge) / squared(edge), 0.0, 1.0) : 0;
        nearest = std::min(nearest, squared(from + along * edge));
    }
    const double height = glm::dot(corners[0], normal);
    return nearest < HUGE_VAL ? nearest : height * height / squared(normal);
}

double squaredDistance(const glm::dvec3& point, const Box& box) {
    return squared(glm::clamp(point, box.min, box.max) - point);
}

}  // namespace

FarthestDistance::FarthestDistance(std::vector<Triangle> surface)
    : triangles_(std::move(surface)), boxes_(triangles_.size() + 2) {
    build(1, triangles_);
}

void FarthestDistance::build(size_t node, std::span<Triangle> part) {
    for (const Triangle& triangle : part) {
        for (const glm::dvec3& corner : triangle) boxes_[node].include(corner);
    }
    if (part.size() <= leafTriangles) return;
    const glm::dvec3 size = boxes_[node].size();
    const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    const size_t half = part.size() / 2;
    std::ranges::nth_element(part, part.begin() + static_cast<ptrdiff_t>(half), {},
                             [axis](const Triangle& t) { return t[0][axis] + t[1][axis] + t[2][axis]; });
    build(2 * node, part.first(half));
    build(2 * node + 1, part.subspan(half));
}

void FarthestDistance::include(const glm::dvec3& point) {
    double nearestSquared = squaredDistance(point, triangles_[lastNearest_]);
    search(1, triangles_, point, nearestSquared);
    farthestSquared_ = std::max(farthestSquared_, nearestSquared);
}

double FarthestDistance::distance() const {
    return std::sqrt(farthestSquared_);
}

void FarthestDistance::search(size_t node, std::span<const Triangle> part, const glm::dvec3& point,
                              double& nearestSquared) {
    // The point cannot be the farthest, so its exact distance does not matter.
    if (nearestSquared <= farthestSquared_) return;
    if (part.size() <= leafTriangles) {
        for (const Triangle& triangle : part) {
            const double distanceSquared = squaredDistance(point, triangle);
            if (distanceSquared >= nearestSquared) continue;
            nearestSquared = distanceSquared;
            lastNearest_ = static_cast<size_t>(&triangle - triangles_.data());
            if (nearestSquared <= farthestSquared_) return;
        }
        return;
    }
    const std::array halves{part.first(part.size() / 2), part.subspan(part.size() / 2)};
    const std::array toBoxes{squaredDistance(point, boxes_[2 * node]), squaredDistance(point, boxes_[2 * node + 1])};
    const size_t nearer = toBoxes[1] < toBoxes[0] ? 1 : 0;
    for (const size_t side : {nearer, 1 - nearer}) {
        if (toBoxes[side] < nearestSquared) search(2 * node + side, halves[side], point, nearestSquared);
    }
}

}  // namespace geodrape
