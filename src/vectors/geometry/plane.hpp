#pragma once

#include <glm/common.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <limits>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

// Clipping, simplifying and measuring in the plane.
namespace geodrape::vectors {

/// An axis-aligned rectangle. It is empty until it includes a point.
struct Rect {
    glm::dvec2 min{std::numeric_limits<double>::infinity()};
    glm::dvec2 max{-std::numeric_limits<double>::infinity()};

    static Rect around(std::span<const glm::dvec2> points);
    /// The unit square, grown by `margin` on every side.
    static Rect unit(double margin = 0) { return {glm::dvec2(-margin), glm::dvec2(1 + margin)}; }

    bool empty() const { return min.x > max.x; }
    glm::dvec2 centre() const { return (min + max) / 2.0; }
    glm::dvec2 size() const { return max - min; }
    double longerSide() const { return glm::max(max.x - min.x, max.y - min.y); }
    Rect grown(double margin) const { return {min - margin, max + margin}; }
    bool overlaps(const Rect& other) const {
        return min.x <= other.max.x && max.x >= other.min.x && min.y <= other.max.y && max.y >= other.min.y;
    }
    bool holds(const Rect& other) const {
        return min.x <= other.min.x && max.x >= other.max.x && min.y <= other.min.y && max.y >= other.max.y;
    }
    /// Whether it contains a point, excluding its upper edges, so that a point belongs to only one of two neighbours.
    bool owns(const glm::dvec2& point) const {
        return point.x >= min.x && point.x < max.x && point.y >= min.y && point.y < max.y;
    }
    bool operator==(const Rect&) const = default;
    void include(const Rect& other) {
        min = glm::min(min, other.min);
        max = glm::max(max, other.max);
    }
    void include(const glm::dvec2& point) { include(Rect{point, point}); }
};

/// A polygon's ring. The first point is not repeated at the end.
using Ring = std::vector<glm::dvec2>;
/// A polyline. z is the distance along the whole line from which it was clipped.
using Path = std::vector<glm::dvec3>;

/// Clips a ring to a rectangle (Sutherland and Hodgman, 1974). Empty if nothing is left.
Ring clipRing(Ring ring, const Rect& rect);
/// The pieces of a line that are inside, each of at least two points.
std::vector<Path> clipLine(std::span<const glm::dvec2> line, const Rect& rect);

/// Simplifies to within `tolerance` (Douglas and Peucker, 1973). The end points stay.
void simplify(Path& path, double tolerance);
void simplify(Ring& ring, double tolerance);

/// Uses Andrew's monotone chain (1979).
Ring convexHull(std::vector<glm::dvec2> points);

double distanceToSegment(const glm::dvec2& point, const glm::dvec2& from, const glm::dvec2& to);
/// Appends the x of each point where a ring crosses the horizontal line at `y`, unsorted.
void addCrossings(std::span<const glm::dvec2> ring, double y, std::vector<double>& xs);

}  // namespace geodrape::vectors
