#include <fmt/core.h>

#include <algorithm>
#include <glm/geometric.hpp>

#include "analysis/area_samples.hpp"
#include "analysis/base_plane.hpp"
#include "analysis/profile.hpp"
#include "analysis/rings.hpp"
#include "analysis/sampling.hpp"
#include "analysis/tools.hpp"

namespace geodrape::analysis {
namespace {

using Unit = Figure::Unit;

constexpr double fewestSamples = 100e3;
constexpr double mostSamples = 2.25e6;
/// Each of these costs a search among a cloud's points.
constexpr double mostCloudSamples = 600e3;

/// With the first ring's corners where they were found to be.
std::vector<Ring> ringsOf(const Measurement& asked, const Answer& answer) {
    std::vector<Ring> rings{answer.points};
    std::ranges::copy_if(asked.moreRings, std::back_inserter(rings), [](const Ring& ring) { return !ring.empty(); });
    return rings;
}

/// A corner of the outline that is not a hole's.
struct Corner {
    /// On the plan, with its height.
    glm::dvec3 at;
    /// Where the height is from. It is none for a height that was given.
    int layer = SurfaceHeight::noLayer;
};

std::vector<Corner> outerCorners(const Measurement& asked, std::span<const Ring> rings, const SitePlan& plan,
                                 World& world) {
    const std::vector<bool> isHole = findHoles(rings);
    std::vector<Corner> corners;
    for (size_t ring = 0; ring < rings.size(); ++ring) {
        if (isHole[ring]) continue;
        const std::vector<SurfaceHeight> surface = world.surfaceAt(rings[ring]);
        for (size_t i = 0; i < surface.size(); ++i) {
            const geo::Geodetic& place = rings[ring][i];
            const bool isGiven = !asked.onSurface && !std::isnan(ring == 0 ? asked.points[i].heightM : place.heightM);
            const Corner corner{{plan.toPlan(place), isGiven || ring == 0 ? place.heightM : surface[i].heightM},
                                isGiven ? SurfaceHeight::noLayer : surface[i].layer};
            // A ring may end with its first corner again, which must not count twice.
            const bool isRepeated =
                i > 0 && i + 1 == surface.size() && glm::dvec2(corner.at) == plan.toPlan(rings[ring][0]);
            if (!isRepeated) corners.push_back(corner);
        }
    }
    return corners;
}

bool isOffSurvey(const Corner& corner, std::span<const int> coarseLayers) {
    return std::isnan(corner.at.z) || std::ranges::count(coarseLayers, corner.layer) > 0;
}

/// An outline is often drawn along a survey's very edge. A corner that has just missed it moves towards the middle
/// until it is on the survey. Returns how far the furthest has moved.
double moveOntoSurvey(std::span<Corner> corners, std::span<const int> coarseLayers, const SitePlan& plan,
                      World& world) {
    constexpr int steps = 8;
    constexpr double furthestM = 2;
    double movedM = 0;
    for (Corner& corner : corners) {
        if (!isOffSurvey(corner, coarseLayers)) continue;
        const glm::dvec2 from(corner.at);
        const double share = std::min(furthestM / glm::length(from), 0.1);
        std::vector<glm::dvec2> tries;
        for (int step = 1; step <= steps; ++step) tries.push_back(from * (1 - share * step / steps));
        const std::vector<SurfaceHeight> heights = surfaceOnPlan(plan, tries, 0, world);
        for (size_t i = 0; i < tries.size() && isOffSurvey(corner, coarseLayers); ++i) {
            const Corner moved{{tries[i], heights[i].heightM}, heights[i].layer};
            if (isOffSurvey(moved, coarseLayers)) continue;
            corner = moved;
            movedM = std::max(movedM, glm::distance(from, tries[i]));
        }
    }
    return movedM;
}

/// The plane of the corners that lie on the survey, or if those are too few, of all that have heights.
std::optional<BasePlane> baseFromCorners(std::span<const Corner> corners, std::span<const int> coarseLayers,
                                         std::vector<std::string>& notes) {
    std::vector<glm::dvec3> known;
    std::vector<glm::dvec3> surveyed;
    for (const Corner& corner : corners) {
        if (std::isnan(corner.at.z)) continue;
        known.push_back(corner.at);
        if (!isOffSurvey(corner, coarseLayers)) surveyed.push_back(corner.at);
    }
    if (const std::optional<BasePlane> plane = fitPlane(surveyed)) {
        if (surveyed.size() < corners.size()) {
            notes.push_back(
                fmt::format("The base is the plane of {} of the {} corners. The others are off the "
                            "survey.",
                            surveyed.size(), corners.size()));
        }
        return plane;
    }
    const std::optional<BasePlane> plane = fitPlane(known);
    if (plane) {
        notes.push_back(
            fmt::format("The base rests on coarser data at {} of the {} corners, so all of this "
                        "volume may be far off. Move them onto the survey, or give a level as the "
                        "base.",
                        known.size() - surveyed.size(), corners.size()));
    } else {
        notes.emplace_back("Too few corners have heights to make a plane; give a level as the base.");
    }
    return plane;
}

/// Over and under the base.
struct Earthworks {
    double cutM3 = 0;
    double fillM3 = 0;

    void add(double volumeM3) { (volumeM3 > 0 ? cutM3 : fillM3) += std::abs(volumeM3); }
};

/// Sums over the samples, for all layers together and for each.
struct Integral {
    Earthworks total;
    std::map<int, Earthworks> byLayer;
    SourceTally tally;
};

Integral integrate(AreaSamples samples, const SitePlan& plan, double spacingM, const BasePlane& base, World& world,
                   Progress& progress) {
    Integral integral;
    std::vector<glm::dvec2> points;
    std::vector<double> areasM2;
    for (size_t done = 0; samples.takeBatch(samplesPerBatch, points, areasM2); points.clear(), areasM2.clear()) {
        ProgressSpan{progress}.report("Reading heights", done, samples.count());
        done += points.size();
        const std::vector<SurfaceHeight> heights = surfaceOnPlan(plan, points, spacingM, world);
        for (size_t i = 0; i < heights.size(); ++i) {
            integral.tally.add(heights[i], areasM2[i]);
            const double baseM = base.heightAtM(points[i]);
            // The plan is at sea level, and verticals spread as they rise.
            const double scale = 1 + (heights[i].heightM + baseM) / 2 / meanRadiusM;
            const double volumeM3 = (heights[i].heightM - baseM) * areasM2[i] * scale * scale;
            if (std::isnan(volumeM3)) continue;
            integral.total.add(volumeM3);
            integral.byLayer[heights[i].layer].add(volumeM3);
        }
    }
    return integral;
}

/// The layers that are coarse among those at the corners and those in a first look at the inside.
std::vector<int> coarseLayersOf(std::span<const std::vector<glm::dvec2>> onPlan, const SitePlan& plan, double spacingM,
                                World& world) {
    std::vector<glm::dvec2> points;
    std::vector<double> areasM2;
    AreaSamples(onPlan, spacingM).takeBatch(samplesPerBatch, points, areasM2);
    for (const auto& ring : onPlan) points.insert(points.end(), ring.begin(), ring.end());
    SourceTally tally;
    for (const SurfaceHeight& height : surfaceOnPlan(plan, points, 0, world)) tally.add(height);
    return tally.coarseLayers(world.layers());
}

}  // namespace

void answerArea(const Measurement& asked, World& world, Progress& /*progress*/, Answer& answer) {
    Ring closed = answer.points;
    closed.push_back(closed.front());
    answer.path = profileAlong(closed, world).points;
    const std::vector<Ring> rings = ringsOf(asked, answer);
    if (ringsCross(rings)) {
        answer.notes.emplace_back("The outline crosses itself, so it has no area.");
        return;
    }
    answer.figures = {{"area", "Area", enclosedAreaM2(rings), Unit::Area},
                      {"perimeter", "Perimeter", perimeterM(rings), Unit::Length}};
}

void answerVolume(const Measurement& asked, World& world, Progress& progress, Answer& answer) {
    answerArea(asked, world, progress, answer);
    if (answer.figures.empty()) return;
    const std::vector<Ring> rings = ringsOf(asked, answer);
    Ring allCorners;
    for (const Ring& ring : rings) allCorners.insert(allCorners.end(), ring.begin(), ring.end());
    const SitePlan plan = SitePlan::among(allCorners);
    std::vector<std::vector<glm::dvec2>> onPlan(rings.size());
    double radiusM = 0;
    for (size_t i = 0; i < rings.size(); ++i) {
        for (const geo::Geodetic& corner : rings[i])
            radiusM = std::max(radiusM, glm::length(onPlan[i].emplace_back(plan.toPlan(corner))));
    }
    const double areaM2 = enclosedAreaM2(rings);
    const auto spacingForM = [&](double samples) {
        return std::max({std::sqrt(areaM2 / samples), perimeterM(rings) / (4 * samples), 1e-5});
    };
    const bool hasCloud = std::ranges::any_of(world.layers(), &SurfaceLayer::isCloud);
    const double spacingM =
        std::clamp(world.finestM(plan.middle(), radiusM) / 2, spacingForM(hasCloud ? mostCloudSamples : mostSamples),
                   spacingForM(fewestSamples));

    std::vector<std::string> baseNotes;
    std::optional<BasePlane> base = BasePlane{asked.baseM.value_or(NAN)};
    if (!asked.baseM) {
        std::vector<Corner> corners = outerCorners(asked, rings, plan, world);
        const std::vector<int> coarseLayers = coarseLayersOf(onPlan, plan, spacingForM(16), world);
        if (const double movedM = moveOntoSurvey(corners, coarseLayers, plan, world); movedM > 0) {
            baseNotes.push_back(fmt::format(
                "Where corners lie just off the survey, the base takes its heights from up to {:.2f} m further in.",
                movedM));
        }
        base = baseFromCorners(corners, coarseLayers, baseNotes);
    }
    const Integral integral =
        integrate({onPlan, spacingM}, plan, spacingM, base.value_or(BasePlane()), world, progress);
    const bool hasHeights = integral.tally.coveredShare() > 0;
    const Earthworks works = hasHeights && base ? integral.total : Earthworks{NAN, NAN};
    answer.figures.insert(answer.figures.begin(),
                          {{"cut", "Cut", works.cutM3, Unit::Volume},
                           {"fill", "Fill", works.fillM3, Unit::Volume},
                           {"net", "Cut less fill", works.cutM3 - works.fillM3, Unit::Volume},
                           {"base", "Base", hasHeights && base ? base->heightM : NAN, Unit::Length}});
    if (!asked.baseM && base)
        answer.figures.push_back({"base_misfit", "Corners off the base", base->misfitM, Unit::Length});
    answer.figures.push_back({"covered", "With heights", integral.tally.coveredShare(), Unit::Share});
    answer.figures.push_back({"cell", "Cell", spacingM, Unit::Length});

    if (hasHeights) answer.notes.insert(answer.notes.end(), baseNotes.begin(), baseNotes.end());
    world.describe(integral.tally, {"the area", "is left out", spacingM, std::sqrt(areaM2)}, answer);
    if (std::isnan(works.cutM3)) return;
    for (const int layer : integral.tally.coarseLayers(world.layers())) {
        const Earthworks& part = integral.byLayer.at(layer);
        if (std::max(part.cutM3, part.fillM3) < 0.5) continue;
        answer.notes.push_back(fmt::format("{:.0f} m³ of the cut and {:.0f} m³ of the fill rest on {}.", part.cutM3,
                                           part.fillM3, world.layers()[layer].name));
    }
    // The mean height of the base is as uncertain as the mean of so many corners.
    const double doubtM3 = base->misfitM * areaM2 / std::sqrt(static_cast<double>(allCorners.size()));
    if (base->misfitM > 0.005 && doubtM3 > 0.02 * (works.cutM3 + works.fillM3)) {
        answer.notes.push_back(
            fmt::format("The corners lie {:.2f} m off one plane, so the base leaves the volume "
                        "uncertain by about {:.0f} m³.",
                        base->misfitM, std::ceil(doubtM3)));
    }
}

}  // namespace geodrape::analysis
