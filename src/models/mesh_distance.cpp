#include "models/mesh_distance.hpp"

#include <algorithm>
#include <array>
#include <glm/geometric.hpp>
#include <vector>

namespace geodrape {
namespace {

using Triangle = std::array<glm::vec3, 3>;

constexpr size_t leafTriangles = 4;

template <class Vector>
double squared(const Vector& vector) {
    return glm::dot(vector, vector);
}

double squaredDistance(const glm::vec3& point, const Triangle& triangle) {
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

/// A tree of boxes over halves of the triangles. Node n has the children 2n and 2n + 1.
class TriangleTree {
public:
    explicit TriangleTree(std::vector<Triangle> triangles)
        : triangles_(std::move(triangles)), boxes_(triangles_.size() + 2), lastHit_(triangles_.data()) {
        build(1, triangles_);
    }

    /// The squared distance to the nearest triangle, or to any that is within `enough`.
    double squaredDistanceTo(const glm::vec3& point, double enough) {
        Search search{point, enough, squaredDistance(point, *lastHit_)};
        visit(1, triangles_, search);
        return search.best;
    }

private:
    struct Bounds {
        glm::vec3 low{HUGE_VALF};
        glm::vec3 high{-HUGE_VALF};

        void include(const glm::vec3& point) { *this = {glm::min(low, point), glm::max(high, point)}; }
        double squaredDistanceTo(const glm::vec3& point) const { return squared(glm::clamp(point, low, high) - point); }
    };

    struct Search {
        glm::vec3 point;
        double enough;
        double best;
    };

    void build(size_t node, std::span<Triangle> part) {
        Bounds bounds;
        for (const Triangle& triangle : part) {
            for (const glm::vec3& corner : triangle) bounds.include(corner);
        }
        boxes_[node] = bounds;
        if (part.size() <= leafTriangles) return;
        const glm::vec3 size = bounds.high - bounds.low;
        const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
        const size_t half = part.size() / 2;
        std::ranges::nth_element(part, part.begin() + static_cast<ptrdiff_t>(half), {},
                                 [axis](const Triangle& t) { return t[0][axis] + t[1][axis] + t[2][axis]; });
        build(2 * node, part.first(half));
        build(2 * node + 1, part.subspan(half));
    }

    void visit(size_t node, std::span<const Triangle> part, Search& search) {
        if (search.best <= search.enough) return;
        if (part.size() <= leafTriangles) {
            for (const Triangle& triangle : part) {
                const double distance = squaredDistance(search.point, triangle);
                if (distance >= search.best) continue;
                search.best = distance;
                lastHit_ = &triangle;
            }
            return;
        }
        const std::array halves{part.first(part.size() / 2), part.subspan(part.size() / 2)};
        const std::array distances{boxes_[2 * node].squaredDistanceTo(search.point),
                                   boxes_[2 * node + 1].squaredDistanceTo(search.point)};
        const size_t nearer = distances[1] < distances[0] ? 1 : 0;
        for (const size_t side : {nearer, 1 - nearer}) {
            if (distances[side] < search.best) visit(2 * node + side, halves[side], search);
        }
    }

    std::vector<Triangle> triangles_;
    std::vector<Bounds> boxes_;
    const Triangle* lastHit_;
};

}  // namespace

double farthestDistance(std::span<const glm::vec3> points, std::span<const glm::vec3> vertices,
                        std::span<const uint32_t> indices) {
    std::vector<Triangle> triangles;
    triangles.reserve(indices.size() / 3);
    for (size_t at = 0; at < indices.size(); at += 3) {
        triangles.push_back({vertices[indices[at]], vertices[indices[at + 1]], vertices[indices[at + 2]]});
    }
    TriangleTree tree(std::move(triangles));
    double farthest = 0;
    for (const glm::vec3& point : points) farthest = std::max(farthest, tree.squaredDistanceTo(point, farthest));
    return std::sqrt(farthest);
}

}  // namespace geodrape
