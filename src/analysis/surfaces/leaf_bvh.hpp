#pragma once

#include <cmath>
#include <optional>

#include "analysis/surfaces/placed_model.hpp"

namespace geodrape::analysis {

/// A ray in Earth-centred coordinates, with a unit direction.
struct Ray {
    glm::dvec3 origin{0};
    glm::dvec3 direction{0, 0, 1};
    double lengthM = INFINITY;

    static Ray between(const glm::dvec3& from, const glm::dvec3& to);
    glm::dvec3 at(double distanceM) const { return origin + direction * distanceM; }
    /// The distance at which the ray enters the box, or nothing if it misses.
    std::optional<double> entryInto(const geo::OrientedBox& box) const;
};

/// Where the sphere that stands for a cloud's point is placed. A sphere that hangs below its point blocks no ray that
/// passes over the surface.
enum class Spheres { Centred, HangingBelow };

/// Where a ray or a nearest-point search meets a leaf.
struct BvhHit {
    glm::dvec3 point{0};
    double distanceM = 0;
    /// The index of the point or triangle in its chunk.
    uint32_t primitive = 0;
    /// Barycentric coordinates in the triangle.
    glm::dvec3 weights{1, 0, 0};
};

/// An immutable bounding volume hierarchy (BVH) over one leaf of a mesh's or cloud's LOD tree. A cloud's point counts
/// as a sphere whose radius is the spacing of the points round it.
class LeafBvh {
public:
    LeafBvh(models::FileChunk chunk, const PlacedModel& model);

    /// `radiusScale` multiplies the radii of the spheres, which are hit where the ray passes their centres. Triangles
    /// are two-sided.
    std::optional<BvhHit> cast(const Ray& ray, double radiusScale, Spheres spheres = Spheres::Centred) const;
    /// With a `radiusScale` of 0, distances are to the points themselves. Inside a sphere they are negative.
    std::optional<BvhHit> nearest(const glm::dvec3& point, double withinM, double radiusScale) const;
    size_t bytes() const;

private:
    struct Node {
        glm::vec3 low;
        glm::vec3 high;
        /// A leaf holds `count` entries of `order_` from `first`. An inner node has a count of 0, and its children are
        /// the next node and node `first`.
        uint32_t first;
        uint32_t count;
    };

    void build(uint32_t first, uint32_t count);
    size_t cornersEach() const { return indices_.empty() ? 1 : 3; }
    const glm::vec3& corner(uint32_t primitive, size_t which) const {
        return positions_[indices_.empty() ? primitive : indices_[3 * size_t{primitive} + which]];
    }
    /// Visits the primitives of the leaves that may be nearer than `bestM`, the nearer first. `reachOf` gives a lower
    /// bound on the distance to a node.
    template <class Reach, class Visit>
    void search(uint32_t node, const double& bestM, const Reach& reachOf, const Visit& visit) const;

    glm::dvec3 origin_{0};
    /// East, north and up at `origin_`: the frame of `positions_`.
    glm::dmat3 axes_{1};
    std::vector<glm::vec3> positions_;
    std::vector<uint32_t> indices_;
    std::vector<float> radiiM_;
    /// The largest of `radiiM_`.
    float widestM_ = 0;
    /// The indices of the primitives that are not hidden, grouped by leaf.
    std::vector<uint32_t> order_;
    std::vector<Node> nodes_;
};

}  // namespace geodrape::analysis
