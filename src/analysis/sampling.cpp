#include <algorithm>

#include "analysis/tools.hpp"
#include "geo/geodesic.hpp"

namespace geodrape {

std::vector<ProfilePoint> profileAlong(std::span<const Geodetic> corners, World& world) {
    constexpr double fewestSteps = 200;
    constexpr double mostSteps = 5000;
    std::vector<double> legsM;
    double totalM = 0;
    for (size_t i = 1; i < corners.size(); ++i) totalM += legsM.emplace_back(geodesicM(corners[i - 1], corners[i]));
    const double stepM =
        std::max(std::clamp(world.finestM(corners.front(), totalM), totalM / mostSteps, totalM / fewestSteps), 1e-3);

    std::vector<Geodetic> places{corners.front()};
    std::vector<double> distancesM{0};
    for (size_t leg = 0; leg < legsM.size(); ++leg) {
        const double steps = std::max(std::ceil(legsM[leg] / stepM), 1.0);
        const std::vector<Geodetic> along = alongGeodesic(corners[leg], corners[leg + 1], static_cast<size_t>(steps));
        const double startM = distancesM.back();
        for (size_t i = 1; i < along.size(); ++i) {
            places.push_back(along[i]);
            distancesM.push_back(startM + legsM[leg] * static_cast<double>(i) / steps);
        }
    }
    // Across a country, the finest pixels would take a tile for each point.
    const std::vector<SurfaceHeight> heights = world.surfaceAt(places, stepM / 8);
    std::vector<ProfilePoint> profile(places.size());
    for (size_t i = 0; i < places.size(); ++i) {
        profile[i] = {distancesM[i],
                      {places[i].latDeg, places[i].lonDeg, heights[i].heightM},
                      heights[i].model != nullptr ? heights[i].model->name : ""};
    }
    return profile;
}

std::vector<double> heightsOver(const SiteGrid& grid, World& world, Progress& progress, double fromShare,
                                double toShare, const std::function<bool(const glm::dvec2&)>& isWanted) {
    constexpr size_t batchCells = 1 << 17;
    std::vector<double> heightsM(grid.cells(), NAN);
    for (size_t first = 0; first < grid.cells(); first += batchCells) {
        progress.report("Reading heights",
                        std::lerp(fromShare, toShare, static_cast<double>(first) / static_cast<double>(grid.cells())));
        std::vector<size_t> indices;
        std::vector<Geodetic> places;
        for (size_t i = first; i < std::min(first + batchCells, grid.cells()); ++i) {
            const glm::dvec2 onPlan = grid.toPlan(grid.cellAt(i));
            if (isWanted && !isWanted(onPlan)) continue;
            indices.push_back(i);
            places.push_back(grid.plan.toPlace(onPlan));
        }
        const std::vector<double> found = world.heightsM(places, grid.cellM / 2);
        for (size_t i = 0; i < found.size(); ++i) heightsM[indices[i]] = found[i];
    }
    return heightsM;
}

}  // namespace geodrape
