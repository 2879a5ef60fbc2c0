#include "analysis/sampling.hpp"

#include <algorithm>

#include "base/jobs.hpp"

namespace geodrape::analysis {

std::vector<SurfaceHeight> surfaceOnPlan(const SitePlan& plan, std::span<const glm::dvec2> points, double spacingM,
                                         World& world) {
    constexpr size_t run = 8192;
    std::vector<geo::Geodetic> places(points.size());
    parallelFor((points.size() + run - 1) / run, [&](size_t index, unsigned) {
        for (size_t i = index * run; i < std::min((index + 1) * run, points.size()); ++i)
            places[i] = plan.toPlace(points[i]);
    });
    return world.surfaceAt(places, spacingM / 2);
}

std::vector<double> cellHeightsM(const SiteGrid& grid, size_t cells,
                                 const std::function<std::optional<glm::dvec2>(size_t)>& middleOf, World& world,
                                 const ProgressSpan& progress, SourceTally& tally) {
    std::vector<double> heightsM(cells, NAN);
    for (size_t cell = 0; cell < cells;) {
        progress.report("Reading heights", cell, cells);
        std::vector<size_t> indices;
        std::vector<glm::dvec2> middles;
        for (; cell < cells && middles.size() < samplesPerBatch; ++cell) {
            const std::optional<glm::dvec2> middle = middleOf(cell);
            if (!middle) continue;
            indices.push_back(cell);
            middles.push_back(*middle);
        }
        const std::vector<SurfaceHeight> found = surfaceOnPlan(grid.plan, middles, grid.cellM, world);
        for (size_t i = 0; i < found.size(); ++i) {
            heightsM[indices[i]] = found[i].heightM;
            tally.add(found[i]);
        }
    }
    return heightsM;
}

}  // namespace geodrape::analysis
