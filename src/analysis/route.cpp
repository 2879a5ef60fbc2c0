#include <algorithm>
#include <glm/geometric.hpp>
#include <numeric>
#include <queue>

#include "analysis/tools.hpp"

namespace geodrape {
namespace {

constexpr int mostReach = 600;
/// 48 headings, some close enough to a contour to climb a steep slope in bends.
constexpr int longestStepCells = 4;

class RouteFinder {
public:
    RouteFinder(const SiteGrid& grid, std::span<const double> heightsM, double maxSlopeDeg)
        : grid_(grid), heightsM_(heightsM), risePerCellM_(std::tan(toRadians(maxSlopeDeg)) * grid.cellM) {
        for (int y = -longestStepCells; y <= longestStepCells; ++y) {
            for (int x = -longestStepCells; x <= longestStepCells; ++x) {
                if (std::gcd(x, y) == 1) steps_.emplace_back(x, y);
            }
        }
    }

    /// A*, from cell to cell.
    std::vector<glm::dvec2> search(const glm::ivec2& start, const glm::ivec2& goal, Progress& progress) const {
        using Waiting = std::pair<float, uint32_t>;
        std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting;
        std::vector<float> costs(grid_.cells(), INFINITY);
        std::vector<uint8_t> arrivedBy(grid_.cells());
        std::vector<bool> done(grid_.cells());
        costs[grid_.indexOf(start)] = 0;
        waiting.emplace(0, grid_.indexOf(start));
        for (size_t taken = 0; !waiting.empty() && !done[grid_.indexOf(goal)];) {
            const size_t index = waiting.top().second;
            waiting.pop();
            if (done[index]) continue;
            done[index] = true;
            if (++taken % 4096 == 0)
                progress.report("Searching",
                                0.5 + 0.5 * static_cast<double>(taken) / static_cast<double>(grid_.cells()));
            const glm::ivec2 from = grid_.cellAt(index);
            for (size_t step = 0; step < steps_.size(); ++step) {
                const glm::ivec2 to = from + steps_[step];
                const float cost = costs[index] + glm::length(glm::vec2(steps_[step]));
                if (!grid_.holds(to) || done[grid_.indexOf(to)] || cost >= costs[grid_.indexOf(to)] ||
                    !isGentle(from, to))
                    continue;
                costs[grid_.indexOf(to)] = cost;
                arrivedBy[grid_.indexOf(to)] = static_cast<uint8_t>(step);
                waiting.emplace(cost + glm::length(glm::vec2(goal - to)), grid_.indexOf(to));
            }
        }
        if (!done[grid_.indexOf(goal)]) return {};
        std::vector<glm::dvec2> cells{goal};
        for (glm::ivec2 at = goal; at != start; cells.emplace_back(at)) at -= steps_[arrivedBy[grid_.indexOf(at)]];
        std::ranges::reverse(cells);
        return cells;
    }

    /// Leaves out the corners that a straight and gentle line can skip.
    std::vector<glm::dvec2> straightened(std::span<const glm::dvec2> cells) const {
        std::vector<glm::dvec2> corners{cells.front()};
        for (size_t i = 1; i + 1 < cells.size(); ++i) {
            if (!isGentle(corners.back(), cells[i + 1])) corners.push_back(cells[i]);
        }
        corners.push_back(cells.back());
        return corners;
    }

private:
    bool isGentle(const glm::dvec2& from, const glm::dvec2& to) const {
        const double length = glm::distance(from, to);
        const int parts = static_cast<int>(std::ceil(length * 1.5));
        double lastM = grid_.between(heightsM_, from);
        for (int part = 1; part <= parts; ++part) {
            const double heightM = grid_.between(heightsM_, from + (to - from) * (1.0 * part / parts));
            if (!(std::abs(heightM - lastM) <= risePerCellM_ * length / parts)) return false;
            lastM = heightM;
        }
        return true;
    }

    const SiteGrid& grid_;
    std::span<const double> heightsM_;
    double risePerCellM_;
    std::vector<glm::ivec2> steps_;
};

}  // namespace

Route findRoute(const Geodetic& from, const Geodetic& to, double maxSlopeDeg, World& world, Progress& progress) {
    const SitePlan plan = SitePlan::among(std::array{from, to});
    const double halfM = glm::length(plan.toPlan(from));
    const double finestM = world.finestM(plan.middle(), halfM);
    Route route;
    // A wider search has coarser cells, so it is the second resort.
    for (const double widening : {1.5, 6.0}) {
        const double radiusM = std::min(halfM + widening * std::max(halfM, 30 * finestM), widestSiteM);
        const SiteGrid grid = SiteGrid::around(plan, radiusM, std::min(finestM, radiusM / 100), mostReach);
        const std::vector<double> heightsM = heightsOver(grid, world, progress, 0, 0.5);
        const RouteFinder finder(grid, heightsM, maxSlopeDeg);
        const auto cellOf = [&](const Geodetic& place) {
            return glm::ivec2(glm::round(grid.toCell(plan.toPlan(place))));
        };
        const std::vector<glm::dvec2> cells = finder.search(cellOf(from), cellOf(to), progress);
        route = {{}, grid.cellM, radiusM - halfM};
        if (cells.empty()) continue;
        for (const glm::dvec2& corner : finder.straightened(cells))
            route.corners.push_back(plan.toPlace(grid.toPlan(corner)));
        // The ends are not quite on cells.
        route.corners.insert(route.corners.begin(), from);
        route.corners.push_back(to);
        break;
    }
    return route;
}

}  // namespace geodrape
