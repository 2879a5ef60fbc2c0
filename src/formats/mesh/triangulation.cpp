#include "formats/mesh/triangulation.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

namespace geodrape::formats {
namespace {

/// Keeps the work on any file linear in its size. Outlines of some ten thousand corners fit.
constexpr uint64_t maxTestsPerCorner = 10'000;
/// Limits one polygon to a few seconds, since the reader cannot be cancelled meanwhile.
constexpr uint64_t maxTestsPerPolygon = 1'000'000'000;

/// Positive where a, b, c turn left.
double orientation(const glm::dvec2& a, const glm::dvec2& b, const glm::dvec2& c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// Ear clipping (Meisters, "Polygons have ears", 1975): repeatedly cuts off a corner whose triangle holds no other.
class EarClipper {
public:
    EarClipper(std::span<const uint32_t> polygon, std::span<const glm::dvec3> positions) {
        const size_t count = polygon.size();
        const auto local = [&](size_t i) { return positions[polygon[i]] - positions[polygon[0]]; };
        glm::dvec3 normal(0);
        for (size_t i = 2; i < count; ++i) normal += glm::cross(local(i - 1), local(i));
        // Seen along the axis nearest to its normal, and mirrored if need be, the polygon runs counter-clockwise.
        const glm::dvec3 size = glm::abs(normal);
        const int axis = size.x > std::max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
        const double mirror = normal[axis] < 0 ? -1 : 1;
        ring_.reserve(count);
        for (size_t i = 0; i < count; ++i) {
            const glm::dvec2 at(local(i)[(axis + 1) % 3], local(i)[(axis + 2) % 3] * mirror);
            ring_.push_back({at, polygon[i], (i + count - 1) % count, (i + 1) % count});
        }
        for (size_t i = 0; i < count; ++i) {
            if (orientationAt(i) <= 0) reflexVertices_.push_back(i);
        }
    }

    bool clipAll(std::vector<uint32_t>& indices) {
        const uint64_t maxTests = std::min(maxTestsPerCorner * ring_.size(), maxTestsPerPolygon);
        size_t corner = 1;
        size_t misses = 0;
        for (size_t left = ring_.size(); left >= 3; corner = ring_[corner].next) {
            // Only an outline that crosses itself or has no area is without an ear, and then any corner will do.
            if (left > 3 && misses++ < left && tests_ <= maxTests && !isEar(corner)) continue;
            clip(corner, indices);
            --left;
            misses = 0;
        }
        return tests_ <= maxTests;
    }

private:
    struct Corner {
        glm::dvec2 at;
        uint32_t vertex;
        size_t previous;
        size_t next;
        bool clipped = false;
    };

    double orientationAt(size_t corner) const {
        return orientation(ring_[ring_[corner].previous].at, ring_[corner].at, ring_[ring_[corner].next].at);
    }

    bool isEar(size_t corner) {
        const glm::dvec2 a = ring_[ring_[corner].previous].at;
        const glm::dvec2 b = ring_[corner].at;
        const glm::dvec2 c = ring_[ring_[corner].next].at;
        ++tests_;
        // A repeated corner or a spike has no area, and would hide the true turn of its neighbours.
        if (orientation(a, b, c) <= 0) return a == b || b == c || a == c;
        return std::ranges::none_of(reflexVertices_, [&](size_t reflex) {
            ++tests_;
            const glm::dvec2 p = ring_[reflex].at;
            if (ring_[reflex].clipped || p == a || p == b || p == c) return false;
            return orientation(a, b, p) >= 0 && orientation(b, c, p) >= 0 && orientation(c, a, p) >= 0;
        });
    }

    void clip(size_t corner, std::vector<uint32_t>& indices) {
        Corner& ear = ring_[corner];
        indices.insert(indices.end(), {ring_[ear.previous].vertex, ear.vertex, ring_[ear.next].vertex});
        const bool hadArea = orientationAt(corner) > 0;
        ring_[ear.previous].next = ear.next;
        ring_[ear.next].previous = ear.previous;
        ear.clipped = true;
        if (hadArea) return;
        for (const size_t neighbour : {ear.previous, ear.next}) {
            if (orientationAt(neighbour) <= 0) reflexVertices_.push_back(neighbour);
        }
    }

    std::vector<Corner> ring_;
    /// The reflex and collinear vertices. If any vertex lies inside a candidate ear, one of these does.
    std::vector<size_t> reflexVertices_;
    uint64_t tests_ = 0;
};

}  // namespace

bool triangulate(std::span<const uint32_t> polygon, std::span<const glm::dvec3> positions,
                 std::vector<uint32_t>& indices) {
    if (polygon.size() > 3) return EarClipper(polygon, positions).clipAll(indices);
    if (polygon.size() == 3) indices.insert(indices.end(), polygon.begin(), polygon.end());
    return true;
}

}  // namespace geodrape::formats
