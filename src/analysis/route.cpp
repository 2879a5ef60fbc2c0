#include <fmt/core.h>

#include <algorithm>
#include <glm/geometric.hpp>

#include "analysis/profile.hpp"
#include "analysis/route_search.hpp"
#include "analysis/tools.hpp"

namespace geodrape::analysis {
namespace {

constexpr int mostSearchReach = 600;
constexpr int mostCorridorReach = 16'000;
constexpr double mostCorridorCells = 1e6;
constexpr size_t mostCheckedSteps = 200'000;

struct Route {
    /// On the plan, and empty if there is no way.
    std::vector<glm::dvec2> corners;
    double cellM = 0;
    /// Of the finest data under it, which the cells of the search may have missed.
    double steepestDeg = INFINITY;
    double lengthM = 0;
};

/// Over stretches of at least this length.
double steepestDeg(std::span<const ProfilePoint> path, double stretchM) {
    double rise = 0;
    for (size_t from = 0, to = 0; from < path.size(); ++from) {
        while (to < path.size() && path[to].distanceM - path[from].distanceM < stretchM) ++to;
        if (to == path.size()) break;
        rise = std::fmax(rise, std::abs(path[to].place.heightM - path[from].place.heightM) /
                                   (path[to].distanceM - path[from].distanceM));
    }
    return geo::toDegrees(std::atan(rise));
}

/// Searches on a grid round both ends, and then more finely along what it has found while that is too steep.
class RoutePlanner {
public:
    RoutePlanner(std::span<const geo::Geodetic> ends, double maxSlopeDeg, World& world, Progress& progress)
        : plan_(SitePlan::among(ends)),
          from_(plan_.toPlan(ends[0])),
          to_(plan_.toPlan(ends[1])),
          halfM_(glm::length(from_)),
          // Over less than a stride, a slope is only the roughness and noise of a fine survey.
          stretchM_(std::max(world.finestM(plan_.middle(), halfM_), std::min(0.5, halfM_ / 50))),
          maxSlopeDeg_(maxSlopeDeg),
          world_(world),
          progress_(progress) {}

    bool hasData() const { return std::isfinite(stretchM_); }
    /// How far beyond its ends a route has been looked for, and what was read there.
    double marginM() const { return marginM_; }
    const SourceTally& searched() const { return searched_; }
    bool isTooSteep(const Route& route) const { return route.steepestDeg > 1.05 * maxSlopeDeg_ + 0.5; }

    std::vector<geo::Geodetic> placesOf(const Route& route) const {
        std::vector<geo::Geodetic> places;
        places.reserve(route.corners.size());
        for (const glm::dvec2& corner : route.corners) places.push_back(plan_.toPlace(corner));
        return places;
    }

    Route find() {
        Route route;
        // A wider search has coarser cells, so it is the second resort.
        for (const double widening : {1.5, 6.0}) {
            const double radiusM = std::min(halfM_ + widening * std::max(halfM_, 30 * stretchM_), widestSiteM);
            const SiteGrid grid = SiteGrid::around(plan_, radiusM, std::min(stretchM_, radiusM / 100), mostSearchReach);
            marginM_ = radiusM - halfM_;
            route = search(RouteSearch(grid), grid.cellM, maxSlopeDeg_);
            if (!route.corners.empty()) break;
        }
        for (int round = 0; round < 2 && !route.corners.empty() && isTooSteep(route); ++round) {
            const Route finer = searchAlong(route);
            if (finer.steepestDeg >= route.steepestDeg) break;
            route = finer;
        }
        return route;
    }

private:
    Route search(RouteSearch cells, double cellM, double slopeDeg) {
        searched_ = {};
        cells.readHeights(world_, {progress_, 0, 0.5}, searched_);
        Route route{cells.find(from_, to_, slopeDeg, {progress_, 0.5, 1}), cellM};
        if (route.corners.empty()) return route;
        const Profile profile = profileAlong(placesOf(route), world_, mostCheckedSteps);
        route.steepestDeg = steepestDeg(profile.points, std::min(stretchM_, profile.lengthM()));
        route.lengthM = profile.lengthM();
        return route;
    }

    /// The gentlest route that is found on finer cells, in ever wider corridors along this one.
    Route searchAlong(const Route& coarse) {
        // Cells still miss a little of the slope between them.
        const double slopeDeg = 0.97 * maxSlopeDeg_;
        double farthestM = 0;
        for (const glm::dvec2& corner : coarse.corners) farthestM = std::max(farthestM, glm::length(corner));
        Route best;
        for (const double widthCells : {8, 32, 128, 512}) {
            const double widthM = widthCells * std::max(coarse.cellM, stretchM_);
            const double cellM =
                std::max(stretchM_ / 2, std::sqrt((coarse.lengthM + widthM) * widthM / mostCorridorCells));
            const SiteGrid grid =
                SiteGrid::around(plan_, std::min(farthestM + widthM, widestSiteM), cellM, mostCorridorReach);
            if (grid.cellM > 0.6 * coarse.cellM) break;
            const Route route = search({grid, coarse.corners, widthM / 2}, grid.cellM, slopeDeg);
            if (route.steepestDeg < best.steepestDeg) best = route;
            if (!isTooSteep(best)) break;
        }
        return best;
    }

    SitePlan plan_;
    glm::dvec2 from_;
    glm::dvec2 to_;
    double halfM_;
    /// The length that slopes are measured over.
    double stretchM_;
    double maxSlopeDeg_;
    World& world_;
    Progress& progress_;
    double marginM_ = 0;
    SourceTally searched_;
};

}  // namespace

void answerRoute(const Measurement& asked, World& world, Progress& progress, Answer& answer) {
    RoutePlanner planner(answer.points, asked.maxSlopeDeg, world, progress);
    if (!planner.hasData()) {
        answer.notes.emplace_back("There are no heights there.");
        return;
    }
    const Route route = planner.find();
    answer.figures = {{"found", "Found", !route.corners.empty()}};
    if (route.corners.empty()) {
        answer.notes.push_back(fmt::format("No way within {:.0f} m of the two places is as gentle as {:g}°.",
                                           planner.marginM(), asked.maxSlopeDeg));
        world.describe(planner.searched(), {"the area searched", "cannot be crossed", route.cellM}, answer);
        return;
    }
    if (planner.isTooSteep(route)) {
        answer.notes.push_back(
            fmt::format("It was found on cells of {:.3g} m. Between them the ground is as steep as "
                        "{:.0f}°, and a finer search along it found no way as gentle as {:g}°.",
                        route.cellM, route.steepestDeg, asked.maxSlopeDeg));
    }
    std::vector<geo::Geodetic> corners = planner.placesOf(route);
    corners.front() = answer.points.front();
    corners.back() = answer.points.back();
    describeProfile(profileAlong(corners, world), world, answer);
    answer.figures.push_back({"steepest", "Steepest", route.steepestDeg, Figure::Unit::Angle});
    answer.figures.push_back({"cell", "Cell", route.cellM, Figure::Unit::Length});
}

}  // namespace geodrape::analysis
