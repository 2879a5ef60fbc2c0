#include "analysis/surfaces/plan_spacing.hpp"

#include <algorithm>
#include <numbers>
#include <random>

#include "analysis/surfaces/plan_frame.hpp"
#include "analysis/surfaces/point_grid.hpp"

namespace geodrape::analysis {
namespace {

/// Some of the coarsest LOD's points in plan coordinates, in a random order that is the same each time.
std::vector<glm::dvec2> sampleInPlan(const PlacedModel& cloud, size_t most) {
    std::vector<glm::dvec3> points;
    for (const models::TreeNode& root : cloud.tree->roots()) {
        const std::vector<glm::dvec3> positions = cloud.tree->load(root).chunk.positions;
        points.insert(points.end(), positions.begin(), positions.end());
    }
    std::ranges::shuffle(points, std::minstd_rand(1));
    points.resize(std::min(points.size(), most));
    cloud.projection->apply(points);
    const PlanFrame frame(cloud.bounds.middle());
    std::vector<glm::dvec2> sample;
    for (const glm::dvec3& point : points) {
        if (std::isfinite(point.x))
            sample.push_back(frame.toPlan(geo::toGeodetic(cloud.toEarth * glm::dvec4(point, 1))));
    }
    return sample;
}

}  // namespace

double measureSpacingInPlanM(const PlacedModel& cloud) {
    constexpr size_t neighbours = 4;
    constexpr size_t mostProbes = 256;
    const std::vector<glm::dvec2> sample = sampleInPlan(cloud, 2000);
    if (sample.size() < 10 * neighbours) return cloud.spacingM;

    // The disc that reaches a point's nearest neighbours gives the area that each of them stands for.
    std::vector<double> areasM2;
    std::vector<double> squares(sample.size());
    for (const glm::dvec2& probe : std::span(sample).first(std::min(sample.size(), mostProbes))) {
        std::ranges::transform(sample, squares.begin(), [&](const glm::dvec2& at) { return squared(at - probe); });
        std::ranges::nth_element(squares, squares.begin() + neighbours);
        areasM2.push_back(std::numbers::pi * squares[neighbours] / neighbours);
    }
    std::ranges::sort(areasM2);
    // A stray point covers no ground, however far its neighbours are.
    const double mostM2 = 50 * areasM2[areasM2.size() / 2];
    double meanM2 = 0;
    for (const double areaM2 : areasM2) meanM2 += std::min(areaM2, mostM2) / static_cast<double>(areasM2.size());
    const double spacingM = std::sqrt(meanM2 * static_cast<double>(sample.size()) / static_cast<double>(cloud.count));
    // Where the cloud fills its box, the box gives the more exact figure.
    return spacingM > 0 && spacingM < 0.8 * cloud.spacingM ? std::max(spacingM, 0.001) : cloud.spacingM;
}

}  // namespace geodrape::analysis
