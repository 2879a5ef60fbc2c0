#pragma once

#include "analysis/answer.hpp"
#include "analysis/world.hpp"

// The work behind answer(). Each throws InputError or Cancelled.
namespace geodrape {

/// Along the geodesics between the corners, as densely as the data asks, up to some thousand points.
std::vector<ProfilePoint> profileAlong(std::span<const Geodetic> corners, World& world);

bool crossesItself(std::span<const Geodetic> corners);

struct Earthworks {
    /// Over and under the base. NaN with no heights at all, or no base.
    double cutM3 = NAN;
    double fillM3 = NAN;
    /// In the middle.
    double baseM = NAN;
    double coveredShare = 0;
};

/// With no `baseM`, from the plane that fits the corners best.
Earthworks measureVolume(std::span<const Geodetic> corners, std::optional<double> baseM, World& world,
                         Progress& progress);

/// Along straight lines over the curved Earth, to points `targetM` over the ground.
Viewshed findViewshed(const Geodetic& eye, double radiusM, double targetM, World& world, Progress& progress);

struct Route {
    /// None if there is no way.
    std::vector<Geodetic> corners;
    double cellM = 0;
    /// How far beyond its ends it was looked for.
    double marginM = 0;
};

/// The shortest way that nowhere climbs or falls more steeply, and keeps to ground with heights.
Route findRoute(const Geodetic& from, const Geodetic& to, double maxSlopeDeg, World& world, Progress& progress);

/// The top surface in each cell. Reports the stage from one share to another.
std::vector<double> heightsOver(const SiteGrid& grid, World& world, Progress& progress, double fromShare,
                                double toShare, const std::function<bool(const glm::dvec2& onPlan)>& isWanted = {});

}  // namespace geodrape
