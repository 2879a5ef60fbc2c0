#include "analysis/answer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/tools.hpp"

namespace geodrape::analysis {
namespace {

using Kind = Measurement::Kind;
using Unit = Figure::Unit;

constexpr Sampling singlePlaces{"the places", "has no answer"};

bool lacksHeight(const geo::Geodetic& place) {
    return std::isnan(place.heightM);
}

void answerPoint(const PickedPoint& picked, const World& world, Answer& answer) {
    if (picked.surface) {
        SourceTally tally;
        tally.add(*picked.surface);
        world.describe(tally, singlePlaces, answer);
    }
    answer.figures = {{"lat", "Latitude", picked.place.latDeg, Unit::Degrees},
                      {"lon", "Longitude", picked.place.lonDeg, Unit::Degrees},
                      {"height", "Height", picked.place.heightM, Unit::Length}};
    if (picked.model == nullptr) return;
    const glm::dvec3& own = picked.facts->coordinates;
    answer.figures.push_back({"file", "File", picked.model->name});
    if (!picked.model->crs.empty()) answer.figures.push_back({"crs", "System", picked.model->crs});
    answer.figures.push_back({"coordinates", "In the file", std::vector{own.x, own.y, own.z}});
    if (picked.factsDistanceM > 0.001)
        answer.figures.push_back({"point_distance", "To that point", picked.factsDistanceM, Unit::Length});
    if (const std::optional<models::PointAttributes>& look = picked.facts->attributes) {
        answer.figures.insert(
            answer.figures.end(),
            {{"class", "Class", static_cast<double>(look->classification)},
             {"intensity", "Intensity", static_cast<double>(look->intensity)},
             {"color", "Colour",
              fmt::format("#{:02x}{:02x}{:02x}", look->colour[0], look->colour[1], look->colour[2])}});
    }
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
        if (measurement.kind == Kind::Sight || measurement.kind == Kind::Viewshed)
            points[i].heightM += i == 0 ? measurement.eyeM : measurement.targetM;
    }
    return points;
}

}  // namespace

void answerSight(const Measurement& /*asked*/, World& world, Progress& /*progress*/, Answer& answer) {
    const Ray ray = Ray::between(geo::toEcef(answer.points[0]), geo::toEcef(answer.points[1]));
    const LineOfSight lineOfSight = world.cast(ray);
    if (lineOfSight.hit) answer.hit = geo::toGeodetic(*lineOfSight.hit);
    const Figure::Value hit =
        answer.hit ? std::vector{answer.hit->latDeg, answer.hit->lonDeg, answer.hit->heightM} : Figure::Value();
    answer.figures = {{"visible", "Visible", !lineOfSight.hit},
                      {"hit", "Blocked at", hit, Unit::Degrees},
                      {"length", "Length", ray.lengthM, Unit::Length}};
    if (lineOfSight.tally.coveredShare() == 0 && lineOfSight.lackedData) {
        answer.notes.emplace_back("The way has no heights, so sea level stands in.");
    } else {
        world.describe(lineOfSight.tally, {"the way", "is taken to be at sea level"}, answer);
    }
}

Answer answer(const Measurement& measurement, World& world, Progress& progress) {
    const Kind kind = measurement.kind;
    world.setCloudSurface(measurement.surface);
    Answer found;
    if (kind == Kind::Point) {
        const geo::Geodetic& point = measurement.points.front();
        const PickedPoint picked =
            !measurement.onSurface && !lacksHeight(point) ? PickedPoint{point} : world.pick(point);
        found.points = {picked.place};
        answerPoint(picked, world, found);
        return found;
    }
    found.points = placePoints(measurement, world);
    const bool needsHeights = kind == Kind::Sight || kind == Kind::Viewshed || kind == Kind::Route;
    if (needsHeights && std::ranges::any_of(found.points, lacksHeight)) {
        if (kind == Kind::Sight) found.figures = {{"visible", "Visible"}, {"hit", "Blocked at"}};
        SourceTally tally;
        for (const SurfaceHeight& height : world.surfaceAt(found.points)) tally.add(height);
        world.describe(tally, singlePlaces, found);
        return found;
    }
    switch (kind) {
        case Kind::Point: break;
        case Kind::Distance: answerDistance(measurement, world, progress, found); break;
        case Kind::Area: answerArea(measurement, world, progress, found); break;
        case Kind::Volume: answerVolume(measurement, world, progress, found); break;
        case Kind::Profile: answerProfile(measurement, world, progress, found); break;
        case Kind::Sight: answerSight(measurement, world, progress, found); break;
        case Kind::Viewshed: answerViewshed(measurement, world, progress, found); break;
        case Kind::Route: answerRoute(measurement, world, progress, found); break;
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
