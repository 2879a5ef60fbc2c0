#include "analysis/route_search.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <numeric>
#include <queue>

namespace geodrape::analysis {
namespace {

/// 48 headings, some close enough to a contour to climb a steep slope in bends.
std::vector<glm::ivec2> allSteps() {
    constexpr int longestCells = 4;
    std::vector<glm::ivec2> steps;
    for (int y = -longestCells; y <= longestCells; ++y) {
        for (int x = -longestCells; x <= longestCells; ++x) {
            if (std::gcd(x, y) == 1) steps.emplace_back(x, y);
        }
    }
    return steps;
}

}  // namespace

RouteSearch::RouteSearch(const SiteGrid& grid) : RouteSearch(grid, {}, 0) {
    for (int y = 0; y < tilesAcross_; ++y) {
        for (int x = 0; x < tilesAcross_; ++x) addTile({x, y});
    }
}

RouteSearch::RouteSearch(const SiteGrid& grid, std::span<const glm::dvec2> line, double withinM)
    : grid_(grid),
      tilesAcross_((grid.side() + tileCells - 1) / tileCells),
      slots_(static_cast<size_t>(tilesAcross_) * tilesAcross_, absent) {
    const double withinTiles = withinM / grid.cellM / tileCells;
    for (size_t i = 1; i < line.size(); ++i) {
        const int parts = static_cast<int>(2 * glm::distance(line[i - 1], line[i]) / withinM) + 1;
        for (int part = 0; part <= parts; ++part) {
            const glm::dvec2 at = grid.toCell(glm::mix(line[i - 1], line[i], 1.0 * part / parts)) / (1.0 * tileCells);
            const glm::ivec2 low = glm::max(glm::ivec2(at - withinTiles), 0);
            const glm::ivec2 high = glm::min(glm::ivec2(at + withinTiles), tilesAcross_ - 1);
            for (int y = low.y; y <= high.y; ++y) {
                for (int x = low.x; x <= high.x; ++x) addTile({x, y});
            }
        }
    }
}

void RouteSearch::addTile(const glm::ivec2& tile) {
    uint32_t& slot = slots_[static_cast<size_t>(tile.y) * tilesAcross_ + tile.x];
    if (slot != absent) return;
    slot = static_cast<uint32_t>(tiles_.size());
    tiles_.push_back(tile);
}

uint32_t RouteSearch::indexOf(const glm::ivec2& cell) const {
    if (!grid_.holds(cell)) return absent;
    const glm::uvec2 at(cell);
    const uint32_t slot = slots_[at.y / tileCells * tilesAcross_ + at.x / tileCells];
    return slot == absent ? absent : (slot * tileCells + at.y % tileCells) * tileCells + at.x % tileCells;
}

glm::ivec2 RouteSearch::cellAt(size_t index) const {
    return tiles_[index / tileCells / tileCells] * tileCells +
           glm::ivec2(index % tileCells, index / tileCells % tileCells);
}

void RouteSearch::readHeights(World& world, const ProgressSpan& progress, SourceTally& tally) {
    const auto middleOf = [&](size_t index) {
        return grid_.holds(cellAt(index)) ? std::optional(grid_.toPlan(cellAt(index))) : std::nullopt;
    };
    heightsM_ = cellHeightsM(grid_, tiles_.size() * tileCells * tileCells, middleOf, world, progress, tally);
}

double RouteSearch::heightM(const glm::dvec2& cell) const {
    const glm::ivec2 low(cell);
    const glm::dvec2 share = cell - glm::dvec2(low);
    const auto atCell = [&](int x, int y) {
        const uint32_t index = indexOf({x, y});
        return index == absent ? NAN : heightsM_[index];
    };
    // A neighbour that does not count may be missing.
    const auto alongRow = [&](int y) {
        const double westM = atCell(low.x, y);
        return share.x == 0 ? westM : westM + (atCell(low.x + 1, y) - westM) * share.x;
    };
    const double northM = alongRow(low.y);
    return share.y == 0 ? northM : northM + (alongRow(low.y + 1) - northM) * share.y;
}

bool RouteSearch::isGentle(const glm::dvec2& from, const glm::dvec2& to, double risePerCellM) const {
    const double length = glm::distance(from, to);
    const int parts = static_cast<int>(std::ceil(length * 1.5));
    double lastM = heightM(from);
    for (int part = 1; part <= parts; ++part) {
        const double nextM = heightM(from + (to - from) * (1.0 * part / parts));
        if (!(std::abs(nextM - lastM) <= risePerCellM * length / parts)) return false;
        lastM = nextM;
    }
    return true;
}

std::vector<glm::dvec2> RouteSearch::shortestWay(const glm::ivec2& start, const glm::ivec2& goal, double risePerCellM,
                                                 const ProgressSpan& progress) const {
    if (indexOf(start) == absent || indexOf(goal) == absent) return {};
    const std::vector<glm::ivec2> steps = allSteps();
    using Waiting = std::pair<float, uint32_t>;
    std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting;
    std::vector<float> costs(heightsM_.size(), INFINITY);
    std::vector<uint8_t> arrivedBy(heightsM_.size());
    std::vector<bool> done(heightsM_.size());
    costs[indexOf(start)] = 0;
    waiting.emplace(0, indexOf(start));
    for (size_t taken = 0; !waiting.empty() && !done[indexOf(goal)];) {
        const size_t index = waiting.top().second;
        waiting.pop();
        if (done[index]) continue;
        done[index] = true;
        if (++taken % 4096 == 0) progress.report("Searching", taken, heightsM_.size());
        const glm::ivec2 from = cellAt(index);
        for (size_t step = 0; step < steps.size(); ++step) {
            const glm::ivec2 to = from + steps[step];
            const uint32_t next = indexOf(to);
            const float length = glm::length(glm::vec2(steps[step]));
            if (next == absent || done[next] || costs[index] + length >= costs[next]) continue;
            // Most steep steps show it at their ends, which is the quicker test.
            if (!(std::abs(heightsM_[next] - heightsM_[index]) <= 1.001 * risePerCellM * length)) continue;
            if (!isGentle(from, to, risePerCellM)) continue;
            costs[next] = costs[index] + length;
            arrivedBy[next] = static_cast<uint8_t>(step);
            waiting.emplace(costs[next] + glm::length(glm::vec2(goal - to)), next);
        }
    }
    if (!done[indexOf(goal)]) return {};
    std::vector<glm::dvec2> cells{goal};
    for (glm::ivec2 at = goal; at != start; cells.emplace_back(at)) at -= steps[arrivedBy[indexOf(at)]];
    std::ranges::reverse(cells);
    return cells;
}

std::vector<glm::dvec2> RouteSearch::find(const glm::dvec2& from, const glm::dvec2& to, double maxSlopeDeg,
                                          const ProgressSpan& progress) const {
    const double risePerCellM = std::tan(geo::toRadians(maxSlopeDeg)) * grid_.cellM;
    const std::vector<glm::dvec2> cells =
        shortestWay(glm::round(grid_.toCell(from)), glm::round(grid_.toCell(to)), risePerCellM, progress);
    if (cells.empty()) return {};
    // The ends are not quite on cells. Between them go only the corners that a straight and gentle line cannot skip.
    std::vector<glm::dvec2> corners{from};
    glm::dvec2 last = grid_.toCell(from);
    for (size_t i = 0; i < cells.size(); ++i) {
        if (isGentle(last, i + 1 < cells.size() ? cells[i + 1] : grid_.toCell(to), risePerCellM)) continue;
        last = cells[i];
        corners.push_back(grid_.toPlan(last));
    }
    corners.push_back(to);
    return corners;
}

}  // namespace geodrape::analysis
