#include "analysis/profile.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <iterator>

#include "analysis/tools.hpp"
#include "geo/geodesic.hpp"

namespace geodrape::analysis {
namespace {

using Unit = Figure::Unit;

/// The points of a profile that have heights.
using Samples = std::vector<const ProfilePoint*>;

/// How far a point is over the straight line between two others.
double overChordM(const ProfilePoint& from, const ProfilePoint& point, const ProfilePoint& to) {
    const double runM = to.distanceM - from.distanceM;
    const double share = runM > 0 ? (point.distanceM - from.distanceM) / runM : 0;
    return point.place.heightM - std::lerp(from.place.heightM, to.place.heightM, share);
}

/// How far noise takes a fine survey's heights from the ground. The median of the second differences measures the
/// noise, since slopes have none and edges are few.
double noiseBandM(const Samples& samples, double stepM, double resolutionM) {
    constexpr double coarsestNoisyM = 1;
    constexpr double widestBandM = 0.25;
    // For Gaussian noise the median is 0.83 standard deviations, and a band of six of them is rarely left.
    constexpr double medians = 7;
    if (resolutionM > coarsestNoisyM || stepM > coarsestNoisyM || stepM == 0) return 0;
    // Closer samples share the points that they are interpolated from.
    const auto lag = static_cast<size_t>(std::ceil(2 * resolutionM / stepM));
    std::vector<double> offsetsM;
    for (size_t i = lag; lag > 0 && i + lag < samples.size(); ++i)
        offsetsM.push_back(std::abs(overChordM(*samples[i - lag], *samples[i], *samples[i + lag])));
    if (offsetsM.empty()) return 0;
    const auto middle = offsetsM.begin() + std::ssize(offsetsM) / 2;
    std::ranges::nth_element(offsetsM, middle);
    return std::min(medians * *middle, widestBandM);
}

/// Leaves out the samples that are within the band of a line through the others (Douglas and Peucker, 1973).
Samples simplified(const Samples& samples, double bandM) {
    if (bandM == 0 || samples.size() < 3) return samples;
    Samples kept{samples.front()};
    size_t from = 0;
    for (std::vector<size_t> ends{samples.size() - 1}; !ends.empty();) {
        const size_t to = ends.back();
        size_t furthest = to;
        double furthestM = bandM;
        for (size_t i = from + 1; i < to; ++i) {
            const double offM = std::abs(overChordM(*samples[from], *samples[i], *samples[to]));
            if (offM > furthestM) std::tie(furthestM, furthest) = std::pair(offM, i);
        }
        if (furthest != to) {
            ends.push_back(furthest);
            continue;
        }
        kept.push_back(samples[to]);
        from = to;
        ends.pop_back();
    }
    return kept;
}

struct ProfileSums {
    /// All are NaN with no heights.
    double surfaceLengthM = NAN;
    double climbM = NAN;
    double lowestM = NAN;
    double highestM = NAN;
};

/// From the first height to the last. A gap between them counts as an even slope.
ProfileSums sumsOf(const Profile& profile) {
    Samples samples;
    for (const ProfilePoint& point : profile.points) {
        if (!std::isnan(point.place.heightM)) samples.push_back(&point);
    }
    if (samples.empty()) return {};
    const auto [lowest, highest] = std::ranges::minmax(samples, {}, [](const auto* at) { return at->place.heightM; });
    ProfileSums sums{0, 0, lowest->place.heightM, highest->place.heightM};
    // Noise would add to the climb and to the length with each sample, without limit.
    samples = simplified(samples, noiseBandM(samples, profile.stepM, profile.tally.finestM()));
    for (size_t i = 1; i < samples.size(); ++i) {
        const geo::Geodetic& from = samples[i - 1]->place;
        const geo::Geodetic& to = samples[i]->place;
        const double scale = 1 + (from.heightM + to.heightM) / 2 / meanRadiusM;
        sums.surfaceLengthM +=
            std::hypot(scale * (samples[i]->distanceM - samples[i - 1]->distanceM), to.heightM - from.heightM);
        sums.climbM += std::max(to.heightM - from.heightM, 0.0);
    }
    return sums;
}

void describeSources(Profile profile, const World& world, Answer& answer) {
    world.describe(
        profile.tally,
        {"the length", "counts as an even slope between two heights, and is left out at an end", profile.stepM},
        answer);
    answer.path = std::move(profile.points);
}

}  // namespace

Profile profileAlong(std::span<const geo::Geodetic> corners, World& world, size_t mostSteps) {
    constexpr double fewestSteps = 200;
    std::vector<double> legsM;
    double totalM = 0;
    for (size_t i = 1; i < corners.size(); ++i)
        totalM += legsM.emplace_back(geo::geodesicM(corners[i - 1], corners[i]));
    const double finestM = world.finestM(corners.front(), totalM);
    const double stepM =
        std::max(std::clamp(finestM / 2, totalM / static_cast<double>(mostSteps), totalM / fewestSteps), 1e-3);

    std::vector<geo::Geodetic> places{corners.front()};
    std::vector<double> distancesM{0};
    for (size_t leg = 0; leg < legsM.size(); ++leg) {
        const double steps = std::max(std::ceil(legsM[leg] / stepM), 1.0);
        const std::vector<geo::Geodetic> along =
            geo::alongGeodesic(corners[leg], corners[leg + 1], static_cast<size_t>(steps));
        const double startM = distancesM.back();
        for (size_t i = 1; i < along.size(); ++i) {
            places.push_back(along[i]);
            distancesM.push_back(startM + legsM[leg] * static_cast<double>(i) / steps);
        }
    }
    // Across a country, the finest pixels would take a tile for each point.
    const std::vector<SurfaceHeight> heights = world.surfaceAt(places, stepM / 8);
    Profile profile{.stepM = stepM};
    for (size_t i = 0; i < places.size(); ++i) {
        const SurfaceHeight& height = heights[i];
        profile.points.push_back(
            {distancesM[i], {places[i].latDeg, places[i].lonDeg, height.heightM}, world.nameOf(height)});
        const double spanM = distancesM[std::min(i + 1, places.size() - 1)] - distancesM[std::max<size_t>(i, 1) - 1];
        profile.tally.add(height, std::max(spanM / 2, 1e-9));
    }
    return profile;
}

void describeProfile(Profile profile, const World& world, Answer& answer) {
    const ProfileSums sums = sumsOf(profile);
    answer.figures.insert(answer.figures.end(),
                          {{"length", "Length", profile.lengthM(), Unit::Length},
                           {"surface_length", "Over the surface", sums.surfaceLengthM, Unit::Length},
                           {"climb", "Climb", sums.climbM, Unit::Length},
                           {"lowest", "Lowest", sums.lowestM, Unit::Length},
                           {"highest", "Highest", sums.highestM, Unit::Length},
                           {"covered", "With heights", profile.tally.coveredShare(), Unit::Share}});
    describeSources(std::move(profile), world, answer);
}

void answerProfile(const Measurement& /*asked*/, World& world, Progress& /*progress*/, Answer& answer) {
    describeProfile(profileAlong(answer.points, world), world, answer);
}

void answerDistance(const Measurement& /*asked*/, World& world, Progress& /*progress*/, Answer& answer) {
    const std::vector<geo::Geodetic>& points = answer.points;
    Profile profile = profileAlong(points, world);
    double straightM = 0;
    for (size_t i = 1; i < points.size(); ++i)
        straightM += glm::distance(geo::toEcef(points[i - 1]), geo::toEcef(points[i]));
    answer.figures = {{"length", "Length", profile.lengthM(), Unit::Length},
                      {"straight_length", "Through the air", straightM, Unit::Length},
                      {"surface_length", "Over the surface", sumsOf(profile).surfaceLengthM, Unit::Length},
                      {"rise", "Rise", points.back().heightM - points.front().heightM, Unit::Length},
                      {"bearing", "Bearing", geo::bearingDeg(points.front(), points.back()), Unit::Angle}};
    describeSources(std::move(profile), world, answer);
}

}  // namespace geodrape::analysis
