#pragma once

#include <array>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

#include "geo/box.hpp"

namespace geodrape {

/// Finds how far the farthest of many points lies from a surface.
class FarthestDistance {
public:
    using Triangle = std::array<glm::dvec3, 3>;

    /// There is at least one.
    explicit FarthestDistance(std::vector<Triangle> surface);

    /// It is quickest when points that follow each other lie close together.
    void include(const glm::dvec3& point);
    double distance() const;

private:
    void build(size_t node, std::span<Triangle> part);
    void search(size_t node, std::span<const Triangle> part, const glm::dvec3& point, double& nearestSquared);

    std::vector<Triangle> triangles_;
    /// A tree over halves of the triangles. Node n has the children 2n and 2n + 1.
    std::vector<Box> boxes_;
    size_t lastNearest_ = 0;
    double farthestSquared_ = 0;
};

}  // namespace geodrape
