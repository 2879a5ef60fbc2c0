#include "analysis/answer.hpp"

#include <algorithm>

#include "analysis/world.hpp"

namespace geodrape::analysis {
namespace {

bool lacksHeight(const geo::Geodetic& place) {
    return std::isnan(place.heightM);
}

/// Puts the measurement's points on the surface, but for those that are to stay as they are.
std::vector<geo::Geodetic> placePoints(const Measurement& measurement, World& world) {
    std::vector<geo::Geodetic> points = measurement.points;
    const auto stays = [&](size_t i) { return !measurement.onSurface && !lacksHeight(measurement.points[i]); };
    std::vector<geo::Geodetic> typed;
    std::ranges::copy_if(points, std::back_inserter(typed), lacksHeight);
    const std::vector<double> heightsM = world.heightsM(typed);
    auto heightM = heightsM.begin();
    for (size_t i = 0; i < points.size(); ++i) {
        if (stays(i)) continue;
        points[i] = lacksHeight(points[i]) ? geo::Geodetic{points[i].latDeg, points[i].lonDeg, *heightM++}
                                           : world.pick(points[i]).place;
        if (factsOf(measurement.kind).settings.eyeAndTarget)
            points[i].heightM += i == 0 ? measurement.eyeM : measurement.targetM;
    }
    return points;
}

}  // namespace

Answer answer(const Measurement& measurement, World& world, Progress& progress) {
    const ToolFacts& tool = factsOf(measurement.kind);
    world.setCloudSurface(measurement.surface);
    Answer found{.points = placePoints(measurement, world)};
    if (tool.needsHeights && std::ranges::any_of(found.points, lacksHeight)) {
        // Scripts read these two keys from every answer of a sight.
        if (measurement.kind == Measurement::Kind::Sight)
            found.figures = {{"visible", "Visible"}, {"hit", "Blocked at"}};
        SourceTally tally;
        for (const SurfaceHeight& height : world.surfaceAt(found.points)) tally.add(height);
        world.describe(tally, singlePlaces, found);
    } else {
        tool.compute(measurement, world, progress, found);
    }
    return found;
}

Answer answerHeights(std::span<const geo::Geodetic> places, CloudSurface surface, World& world) {
    world.setCloudSurface(surface);
    const std::vector<SurfaceHeight> heights = world.surfaceAt(places);
    Answer found;
    SourceTally tally;
    for (size_t i = 0; i < places.size(); ++i) {
        tally.add(heights[i]);
        found.path.push_back({0, {places[i].latDeg, places[i].lonDeg, heights[i].heightM}, world.nameOf(heights[i])});
    }
    world.describe(tally, singlePlaces, found);
    return found;
}

}  // namespace geodrape::analysis
