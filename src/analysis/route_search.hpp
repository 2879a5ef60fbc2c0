#pragma once

#include "analysis/sampling.hpp"

namespace geodrape::analysis {

/// The heights of some of a grid's cells, and the search for a route over them within a slope limit. Cells are kept in
/// square tiles, so that a narrow corridor costs only its own area. Everything throws InputError or Cancelled.
class RouteSearch {
public:
    /// Searches all of the grid.
    explicit RouteSearch(const SiteGrid& grid);
    /// Searches only the cells within `withinM` of a line, which is in the coordinates of the grid's SitePlan.
    RouteSearch(const SiteGrid& grid, std::span<const glm::dvec2> line, double withinM);

    void readHeights(World& world, const ProgressSpan& progress, SourceTally& tally);
    /// The corners of the shortest route that is nowhere steeper than `maxSlopeDeg` and keeps to cells with heights.
    /// All points are in SitePlan coordinates. Empty if there is no such route.
    std::vector<glm::dvec2> find(const glm::dvec2& from, const glm::dvec2& to, double maxSlopeDeg,
                                 const ProgressSpan& progress) const;

private:
    static constexpr int tileCells = 16;
    static constexpr uint32_t absent = UINT32_MAX;

    void addTile(const glm::ivec2& tile);
    /// The cell's index in `heightsM_`, or `absent`.
    uint32_t indexOf(const glm::ivec2& cell) const;
    glm::ivec2 cellAt(size_t index) const;
    /// Interpolates bilinearly. NaN beside a cell with no height.
    double heightM(const glm::dvec2& cell) const;
    bool isGentle(const glm::dvec2& from, const glm::dvec2& to, double risePerCellM) const;
    /// A* (Hart, Nilsson and Raphael, 1968), from cell to cell.
    std::vector<glm::dvec2> shortestWay(const glm::ivec2& start, const glm::ivec2& goal, double risePerCellM,
                                        const ProgressSpan& progress) const;

    SiteGrid grid_;
    int tilesAcross_;
    /// For each of the grid's tiles, its index in `tiles_`, or `absent`.
    std::vector<uint32_t> slots_;
    std::vector<glm::ivec2> tiles_;
    std::vector<double> heightsM_;
};

}  // namespace geodrape::analysis
