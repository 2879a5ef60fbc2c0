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
namespace geodrape {

/// Empty until it includes a point.
struct Rect {
    glm::dvec2 min{std::numeric_limits<double>::infinity()};
    glm::dvec2 max{-std::numeric_limits<double>::infinity()};

    static Rect around(std::span<const glm::dvec2> points);
    /// From 0 to 1, and so much more on every side.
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
    /// Without its upper edges, so that a point belongs to one of two neighbours.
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

/// Its last point is not its first again.
using Ring = std::vector<glm::dvec2>;
/// z is the distance along the whole line that this is a piece of.
using Path = std::vector<glm::dvec3>;

/// Within the rectangle it winds round the same points as before. Empty if nothing is left.
Ring clipRing(Ring ring, const Rect& rect);
/// The pieces of a line that are inside, each of at least two points.
std::vector<Path> clipLine(std::span<const glm::dvec2> line, const Rect& rect);

/// Douglas-Peucker: what is left strays from the points by at most `tolerance`. The ends stay.
void simplify(Path& path, double tolerance);
void simplify(Ring& ring, double tolerance);

Ring convexHull(std::vector<glm::dvec2> points);

double distanceToSegment(const glm::dvec2& point, const glm::dvec2& from, const glm::dvec2& to);
/// Where a ring crosses the level line at `y`, in no order.
void addCrossings(std::span<const glm::dvec2> ring, double y, std::vector<double>& xs);

}  // namespace geodrape
