#pragma once

#include <array>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

#include "geo/box.hpp"

namespace geodrape::models {

/// Measures the distance from points to a set of triangles, using a BVH (bounding volume hierarchy).
class SurfaceDistance {
public:
    using Triangle = std::array<glm::dvec3, 3>;

    /// `surface` must not be empty.
    explicit SurfaceDistance(std::vector<Triangle> surface);

    /// Returns the larger of `atLeast` and the distance to the nearest triangle; a large `atLeast` ends the search
    /// early. Fastest when consecutive points lie close together.
    double to(const glm::dvec3& point, double atLeast = 0);

private:
    struct Search {
        glm::dvec3 point;
        double enoughSquared;
        double nearestSquared;

        bool isOver() const { return nearestSquared <= enoughSquared; }
    };

    void build(size_t node, std::span<Triangle> part);
    void visit(size_t node, std::span<const Triangle> part, Search& search);

    std::vector<Triangle> triangles_;
    /// The BVH, built by median splits. Node n has the children 2n and 2n + 1.
    std::vector<geo::Box> boxes_;
    size_t lastNearest_ = 0;
};

}  // namespace geodrape::models
