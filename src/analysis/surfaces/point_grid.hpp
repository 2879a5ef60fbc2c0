#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

namespace geodrape::analysis {

inline double squared(const glm::dvec2& offset) {
    return offset.x * offset.x + offset.y * offset.y;
}

/// Positive if the second vector points to the left of the first.
inline double cross(const glm::dvec2& one, const glm::dvec2& other) {
    return one.x * other.y - one.y * other.x;
}

struct Disc {
    glm::dvec2 centre{0};
    double radiusM = INFINITY;
};

/// A rectangle in plan coordinates. It starts empty.
struct PlanBox {
    glm::dvec2 low{INFINITY};
    glm::dvec2 high{-INFINITY};

    static PlanBox around(const Disc& disc) { return {disc.centre - disc.radiusM, disc.centre + disc.radiusM}; }
    void include(const glm::dvec2& point) {
        low = {std::min(low.x, point.x), std::min(low.y, point.y)};
        high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
    bool overlaps(const PlanBox& other) const {
        return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y && other.low.y <= high.y;
    }
    bool overlaps(const Disc& disc) const;
    bool contains(const PlanBox& other) const {
        return low.x <= other.low.x && low.y <= other.low.y && high.x >= other.high.x && high.y >= other.high.y;
    }
};

/// Whether a point belongs to the top surface of its cloud. It is worked out when first needed.
enum class Exposure : uint8_t { Unknown, OnTop, Covered };

/// A cloud's point, as a search finds it.
struct PlanPoint {
    PlanPoint(const glm::dvec2& fromCentre, double height, std::atomic<Exposure>* state)
        : offset(fromCentre), heightM(height), exposure(state) {}

    /// The point's horizontal offset from the centre of the search.
    glm::dvec2 offset;
    double heightM;
    /// Points into the PointGrid that holds the point.
    std::atomic<Exposure>* exposure;
};

/// Points in a uniform grid of cells, for range searches in plan. Any thread may search it.
class PointGrid {
public:
    /// Builds one grid, or several if the points would crowd into a few cells. A point is x and y in plan, and a
    /// height. It reorders the points.
    static std::vector<PointGrid> build(std::span<glm::dvec3> points);

    /// Appends the points that lie in both discs, with offsets from the centre of the first.
    void collect(const Disc& disc, const Disc& clip, std::vector<PlanPoint>& found) const;
    size_t bytes() const;

private:
    explicit PointGrid(std::span<const glm::dvec3> points);
    static void build(std::span<glm::dvec3> points, std::vector<PointGrid>& grids);
    /// How many points share a cell with the average point.
    double crowding() const;

    PlanBox box_;
    double baseM_ = 0;
    double cellsPerM_ = 1;
    glm::ivec2 size_{1};
    /// For each cell, row by row, the index of its first point, followed by the number of points.
    std::vector<uint32_t> starts_;
    /// The points, relative to the box's low corner and the height `baseM_`.
    std::vector<glm::vec3> points_;
    mutable std::vector<std::atomic<Exposure>> exposures_;
};

}  // namespace geodrape::analysis
