#pragma once

#include <array>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

#include "geo/box.hpp"

namespace geodrape {

/// Tells how far points lie from a surface.
class SurfaceDistance {
public:
    using Triangle = std::array<glm::dvec3, 3>;

    /// There is at least one.
    explicit SurfaceDistance(std::vector<Triangle> surface);

    /// Where that is more than `atLeast`, the distance to the nearest triangle; else `atLeast`, found much sooner.
    /// It is quickest when points that follow each other lie close together.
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
    /// A tree over halves of the triangles. Node n has the children 2n and 2n + 1.
    std::vector<Box> boxes_;
    size_t lastNearest_ = 0;
};

}  // namespace geodrape
