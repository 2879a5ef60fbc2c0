#include <algorithm>
#include <glm/geometric.hpp>

#include "analysis/sampling.hpp"
#include "analysis/tools.hpp"

namespace geodrape::analysis {
namespace {

constexpr int fewestReach = 100;
constexpr int mostReach = 1000;

// Along straight lines over the curved Earth, to points `targetM` over the ground.
// A line runs to each cell of the rim, and keeps the steepest ground so far. A cell goes by the line that passes
// nearest.
Viewshed findViewshed(const geo::Geodetic& eye, double radiusM, double targetM, World& world, Progress& progress,
                      SourceTally& tally) {
    const SiteGrid grid = SiteGrid::around(SitePlan(eye), radiusM,
                                           std::min(world.finestM(eye, radiusM), radiusM / fewestReach), mostReach);
    const auto middleOf = [&](size_t cell) {
        const glm::dvec2 at = grid.toPlan(grid.cellAt(cell));
        return glm::length(at) <= radiusM + 2 * grid.cellM ? std::optional(at) : std::nullopt;
    };
    std::vector<double> overEyeM = cellHeightsM(grid, grid.cells(), middleOf, world, {progress, 0, 0.9}, tally);
    for (size_t i = 0; i < overEyeM.size(); ++i) {
        const glm::dvec2 at = grid.toPlan(grid.cellAt(i));
        overEyeM[i] -= eye.heightM + glm::dot(at, at) / (2 * geo::equatorRadiusM);
    }

    Viewshed shed{grid, Bytes(grid.cells(), Viewshed::noData)};
    std::vector<float> passedAt(grid.cells(), 1);
    const glm::dvec2 middle(grid.reach);
    const double footM = overEyeM[grid.indexOf(middle)];
    // The grid may be coarser than the point that the eye stands on.
    const bool isBuried = footM > 0 && eye.heightM < world.heightsM({&eye, 1})[0] - 0.02;
    if (!std::isnan(footM)) shed.cells[grid.indexOf(middle)] = isBuried ? Viewshed::hidden : Viewshed::seen;
    for (int aside = -grid.reach; aside <= grid.reach; ++aside) {
        progress.report("Tracing lines", 0.95 + 0.05 * aside / grid.reach);
        const double lean = 1.0 * aside / grid.reach;
        for (const glm::dvec2 step : {glm::dvec2(1, lean), {-1, lean}, {lean, 1}, {lean, -1}}) {
            double horizon = isBuried ? INFINITY : -INFINITY;
            for (int steps = 1; steps <= grid.reach; ++steps) {
                const glm::dvec2 at = middle + step * static_cast<double>(steps);
                const glm::dvec2 cell = glm::round(at);
                const size_t index = grid.indexOf(cell);
                const double distanceM = glm::distance(cell, middle) * grid.cellM;
                const auto offPx = static_cast<float>(glm::distance(at, cell));
                if (offPx < passedAt[index] && distanceM <= radiusM && !std::isnan(overEyeM[index])) {
                    passedAt[index] = offPx;
                    // On the line itself, where the horizon is known, unless that has no data.
                    const double onLineM = grid.between(overEyeM, at);
                    const double rise = ((std::isnan(onLineM) ? overEyeM[index] : onLineM) + targetM) / steps;
                    shed.cells[index] = rise >= horizon ? Viewshed::seen : Viewshed::hidden;
                }
                horizon = std::fmax(horizon, grid.between(overEyeM, at) / steps);
            }
        }
    }
    return shed;
}

}  // namespace

void answerViewshed(const Measurement& asked, World& world, Progress& progress, Answer& answer) {
    using Unit = Figure::Unit;
    SourceTally tally;
    answer.viewshed = std::make_shared<Viewshed>(
        findViewshed(answer.points[0], asked.radiusM, asked.targetM, world, progress, tally));
    const double cellM = answer.viewshed->grid.cellM;
    const auto seen = static_cast<double>(std::ranges::count(answer.viewshed->cells, Viewshed::seen));
    const double known = seen + static_cast<double>(std::ranges::count(answer.viewshed->cells, Viewshed::hidden));
    answer.figures = {{"seen_area", "Seen", known > 0 ? seen * cellM * cellM : NAN, Unit::Area},
                      {"seen_share", "Of the ground", known > 0 ? seen / known : NAN, Unit::Share},
                      {"cell", "Cell", cellM, Unit::Length}};
    if (known > 0 && seen == 0) answer.notes.emplace_back("The eye is under the surface.");
    world.describe(tally, {"the area", "is neither seen nor in the way", cellM, 2 * asked.radiusM}, answer);
}

}  // namespace geodrape::analysis
