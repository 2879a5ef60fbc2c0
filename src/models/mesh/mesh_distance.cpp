#include "models/mesh/mesh_distance.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

namespace geodrape::models {
namespace {

constexpr size_t leafTriangles = 4;

double squared(const glm::dvec3& vector) {
    return glm::dot(vector, vector);
}

double squaredDistance(const glm::dvec3& point, const SurfaceDistance::Triangle& triangle) {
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

double squaredDistance(const glm::dvec3& point, const geo::Box& box) {
    return squared(glm::clamp(point, box.min, box.max) - point);
}

}  // namespace

SurfaceDistance::SurfaceDistance(std::vector<Triangle> surface)
    : triangles_(std::move(surface)), boxes_(triangles_.size() + 2) {
    build(1, triangles_);
}

void SurfaceDistance::build(size_t node, std::span<Triangle> part) {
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

double SurfaceDistance::to(const glm::dvec3& point, double atLeast) {
    Search search{point, atLeast * atLeast, squaredDistance(point, triangles_[lastNearest_])};
    visit(1, triangles_, search);
    return search.isOver() ? atLeast : std::sqrt(search.nearestSquared);
}

void SurfaceDistance::visit(size_t node, std::span<const Triangle> part, Search& search) {
    if (search.isOver()) return;
    if (part.size() <= leafTriangles) {
        for (const Triangle& triangle : part) {
            const double distanceSquared = squaredDistance(search.point, triangle);
            if (distanceSquared >= search.nearestSquared) continue;
            search.nearestSquared = distanceSquared;
            lastNearest_ = static_cast<size_t>(&triangle - triangles_.data());
            if (search.isOver()) return;
        }
        return;
    }
    const std::array halves{part.first(part.size() / 2), part.subspan(part.size() / 2)};
    const std::array toBoxes{squaredDistance(search.point, boxes_[2 * node]),
                             squaredDistance(search.point, boxes_[2 * node + 1])};
    const size_t nearer = toBoxes[1] < toBoxes[0] ? 1 : 0;
    for (const size_t side : {nearer, 1 - nearer}) {
        if (toBoxes[side] < search.nearestSquared) visit(2 * node + side, halves[side], search);
    }
}

}  // namespace geodrape::models
