#pragma once

#include "analysis/sampling.hpp"

namespace geodrape::analysis {

/// The heights of some of a grid's cells, and the search for a gentle way over them. Cells are kept in square tiles, so
/// that a narrow corridor costs only its own area. Everything throws InputError or Cancelled.
class RouteSearch {
public:
    /// Over all of the grid.
    explicit RouteSearch(const SiteGrid& grid);
    /// Over the cells within `withinM` of a line on the grid's plan.
    RouteSearch(const SiteGrid& grid, std::span<const glm::dvec2> line, double withinM);

    void readHeights(World& world, const ProgressSpan& progress, SourceTally& tally);
    /// The corners of the shortest way between two points of the plan that nowhere climbs or falls more steeply, and
    /// keeps to cells with heights. It is empty if there is none.
    std::vector<glm::dvec2> find(const glm::dvec2& from, const glm::dvec2& to, double maxSlopeDeg,
                                 const ProgressSpan& progress) const;

private:
    static constexpr int tileCells = 16;
    static constexpr uint32_t absent = UINT32_MAX;

    void addTile(const glm::ivec2& tile);
    /// Into `heightsM_`, or `absent`.
    uint32_t indexOf(const glm::ivec2& cell) const;
    glm::ivec2 cellAt(size_t index) const;
    /// Bilinear, and NaN beside a cell with no height.
    double heightM(const glm::dvec2& cell) const;
    bool isGentle(const glm::dvec2& from, const glm::dvec2& to, double risePerCellM) const;
    /// A* (Hart, Nilsson and Raphael, 1968), from cell to cell.
    std::vector<glm::dvec2> shortestWay(const glm::ivec2& start, const glm::ivec2& goal, double risePerCellM,
                                        const ProgressSpan& progress) const;

    SiteGrid grid_;
    int tilesAcross_;
    /// For each of the grid's tiles, its place in `tiles_`, or `absent`.
    std::vector<uint32_t> slots_;
    std::vector<glm::ivec2> tiles_;
    std::vector<double> heightsM_;
};

}  // namespace geodrape::analysis
