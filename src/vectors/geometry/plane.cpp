#include "vectors/geometry/plane.hpp"
#include "formats/vector/feature_table.hpp"

#include <algorithm>
#include <array>
#include <glm/geometric.hpp>

namespace geodrape::vectors {
namespace {

/// One step of Sutherland-Hodgman clipping: keeps the part where `sign` times the coordinate is at most `sign` times
/// `limit`.
Ring clipToSide(const Ring& ring, int axis, double limit, double sign) {
    Ring kept;
    if (ring.empty()) return kept;
    glm::dvec2 from = ring.back();
    for (const glm::dvec2& to : ring) {
        const bool isInside = sign * to[axis] <= sign * limit;
        if (isInside != (sign * from[axis] <= sign * limit)) {
            kept.push_back(glm::mix(from, to, (limit - from[axis]) / (to[axis] - from[axis])));
            kept.back()[axis] = limit;
        }
        if (isInside) kept.push_back(to);
        from = to;
    }
    return kept;
}

/// Liang-Barsky clipping: the parameters at which a segment enters and leaves. The first is greater if it misses.
std::pair<double, double> spanInside(const glm::dvec2& from, const glm::dvec2& to, const Rect& rect) {
    double enter = 0;
    double leave = 1;
    for (int axis = 0; axis < 2; ++axis) {
        if (std::max(from[axis], to[axis]) < rect.min[axis] || std::min(from[axis], to[axis]) > rect.max[axis])
            return {1, 0};
        const double step = to[axis] - from[axis];
        if (step == 0) continue;
        const double low = (rect.min[axis] - from[axis]) / step;
        const double high = (rect.max[axis] - from[axis]) / step;
        enter = std::max(enter, std::min(low, high));
        leave = std::min(leave, std::max(low, high));
    }
    return {enter, leave};
}

template <class Point>
void simplifyPoints(std::vector<Point>& points, double tolerance) {
    if (points.size() < 3) return;
    // Stretches of a bounded length keep the worst case from being quadratic.
    constexpr size_t longestStretch = 1024;
    std::vector<bool> keeps(points.size());
    std::vector<std::pair<size_t, size_t>> open;
    for (size_t first = 0; first + 1 < points.size(); first += longestStretch) {
        open.emplace_back(first, std::min(first + longestStretch, points.size() - 1));
    }
    while (!open.empty()) {
        const auto [first, last] = open.back();
        open.pop_back();
        keeps[first] = keeps[last] = true;
        size_t farthest = first;
        double most = tolerance;
        for (size_t i = first + 1; i < last; ++i) {
            const double distance = distanceToSegment(points[i], points[first], points[last]);
            if (distance > most) std::tie(farthest, most) = std::pair(i, distance);
        }
        if (farthest != first) open.insert(open.end(), {{first, farthest}, {farthest, last}});
    }
    size_t count = 0;
    for (size_t i = 0; i < points.size(); ++i) {
        if (keeps[i]) points[count++] = points[i];
    }
    points.resize(count);
}

}  // namespace

Rect Rect::around(std::span<const glm::dvec2> points) {
    Rect rect;
    for (const glm::dvec2& point : points) rect.include(point);
    return rect;
}

Ring clipRing(Ring ring, const Rect& rect) {
    const Rect bounds = Rect::around(ring);
    if (!bounds.overlaps(rect)) return {};
    for (int axis = 0; axis < 2; ++axis) {
        if (bounds.min[axis] < rect.min[axis]) ring = clipToSide(ring, axis, rect.min[axis], -1);
        if (bounds.max[axis] > rect.max[axis]) ring = clipToSide(ring, axis, rect.max[axis], 1);
    }
    return ring;
}

std::vector<Path> clipLine(std::span<const glm::dvec2> line, const Rect& rect) {
    std::vector<Path> pieces;
    bool goesOn = false;
    double along = 0;
    for (size_t i = 1; i < line.size(); ++i) {
        if (line[i - 1] == line[i]) continue;
        const glm::dvec3 from(line[i - 1], along);
        along += glm::distance(line[i - 1], line[i]);
        const glm::dvec3 to(line[i], along);
        const auto [enter, leave] = spanInside(from, to, rect);
        if (enter < leave) {
            if (!goesOn) pieces.push_back({glm::mix(from, to, enter)});
            pieces.back().push_back(glm::mix(from, to, leave));
        }
        goesOn = enter < leave && leave == 1;
    }
    return pieces;
}

void simplify(Path& path, double tolerance) {
    simplifyPoints(path, tolerance);
}

void simplify(Ring& ring, double tolerance) {
    if (ring.size() <= 4) return;
    ring.push_back(ring.front());
    simplifyPoints(ring, tolerance);
    ring.pop_back();
}

Ring convexHull(std::vector<glm::dvec2> points) {
    std::ranges::sort(points, {}, [](const glm::dvec2& point) { return std::pair(point.x, point.y); });
    Ring hull;
    for (int side = 0; side < 2 && !points.empty(); ++side) {
        const size_t first = hull.size();
        for (const glm::dvec2& point : points) {
            while (hull.size() >= first + 2 &&
                   formats::twiceSignedArea(std::array{hull.end()[-2], hull.back(), point}) <= 0)
                hull.pop_back();
            hull.push_back(point);
        }
        hull.pop_back();
        std::ranges::reverse(points);
    }
    return hull;
}

double distanceToSegment(const glm::dvec2& point, const glm::dvec2& from, const glm::dvec2& to) {
    const glm::dvec2 step = to - from;
    const double squared = glm::dot(step, step);
    const double share = squared > 0 ? std::clamp(glm::dot(point - from, step) / squared, 0.0, 1.0) : 0;
    return glm::distance(point, from + step * share);
}

void addCrossings(std::span<const glm::dvec2> ring, double y, std::vector<double>& xs) {
    for (size_t i = 0; i < ring.size(); ++i) {
        const glm::dvec2& from = ring[i == 0 ? ring.size() - 1 : i - 1];
        const glm::dvec2& to = ring[i];
        if ((from.y <= y) != (to.y <= y)) xs.push_back(from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y));
    }
}

}  // namespace geodrape::vectors
