#include "analysis/answer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/geometric.hpp>

#include "analysis/tools.hpp"
#include "geo/geodesic.hpp"

namespace geodrape {
namespace {

using Kind = Measurement::Kind;
using Unit = Figure::Unit;

constexpr const char* noData = "There are no heights there.";

bool lacksHeight(const Geodetic& place) {
    return std::isnan(place.heightM);
}

/// NaN if any part of it has no heights.
double lengthOverSurfaceM(std::span<const ProfilePoint> path) {
    double sumM = 0;
    for (size_t i = 1; i < path.size(); ++i) sumM += glm::distance(toEcef(path[i - 1].place), toEcef(path[i].place));
    return sumM;
}

/// Over stretches of at least this length.
double steepestDeg(std::span<const ProfilePoint> path, double stretchM) {
    double rise = 0;
    for (size_t from = 0, to = 0; from < path.size(); ++from) {
        while (to < path.size() && path[to].distanceM - path[from].distanceM < stretchM) ++to;
        if (to == path.size()) break;
        rise = std::fmax(rise, std::abs(path[to].place.heightM - path[from].place.heightM) /
                                   (path[to].distanceM - path[from].distanceM));
    }
    return toDegrees(std::atan(rise));
}

void describePath(Answer& answer) {
    double lowestM = NAN;
    double highestM = NAN;
    double climbM = 0;
    for (size_t i = 0; i < answer.path.size(); ++i) {
        const double heightM = answer.path[i].place.heightM;
        lowestM = std::fmin(lowestM, heightM);
        highestM = std::fmax(highestM, heightM);
        if (i > 0) climbM += std::max(heightM - answer.path[i - 1].place.heightM, 0.0);
    }
    answer.figures.insert(answer.figures.end(),
                          {{"length", "Length", answer.path.back().distanceM, Unit::Length},
                           {"surface_length", "Over the surface", lengthOverSurfaceM(answer.path), Unit::Length},
                           {"climb", "Climb", climbM, Unit::Length},
                           {"lowest", "Lowest", lowestM, Unit::Length},
                           {"highest", "Highest", highestM, Unit::Length}});
}

void answerPoint(const PickedPoint& picked, Answer& answer) {
    answer.figures = {{"lat", "Latitude", picked.place.latDeg, Unit::Degrees},
                      {"lon", "Longitude", picked.place.lonDeg, Unit::Degrees},
                      {"height", "Height", picked.place.heightM, Unit::Length}};
    if (picked.model == nullptr) return;
    const glm::dvec3& own = picked.facts->coordinates;
    answer.figures.push_back({"file", "File", picked.model->name});
    if (!picked.model->crs.empty()) answer.figures.push_back({"crs", "System", picked.model->crs});
    answer.figures.push_back({"coordinates", "In the file", std::vector{own.x, own.y, own.z}});
    if (const std::optional<PointLook>& look = picked.facts->look) {
        answer.figures.insert(
            answer.figures.end(),
            {{"class", "Class", static_cast<double>(look->classification)},
             {"intensity", "Intensity", static_cast<double>(look->intensity)},
             {"color", "Colour",
              fmt::format("#{:02x}{:02x}{:02x}", look->colour[0], look->colour[1], look->colour[2])}});
    }
}

void answerDistance(World& world, Answer& answer) {
    const std::vector<Geodetic>& points = answer.points;
    answer.path = profileAlong(points, world);
    double straightM = 0;
    for (size_t i = 1; i < points.size(); ++i) straightM += glm::distance(toEcef(points[i - 1]), toEcef(points[i]));
    answer.figures = {{"length", "Length", answer.path.back().distanceM, Unit::Length},
                      {"straight_length", "Through the air", straightM, Unit::Length},
                      {"surface_length", "Over the surface", lengthOverSurfaceM(answer.path), Unit::Length},
                      {"rise", "Rise", points.back().heightM - points.front().heightM, Unit::Length},
                      {"bearing", "Bearing", bearingDeg(points.front(), points.back()), Unit::Angle}};
}

void answerArea(const Measurement& asked, World& world, Progress& progress, Answer& answer) {
    std::vector<Geodetic> ring = answer.points;
    ring.push_back(ring.front());
    answer.path = profileAlong(ring, world);
    if (crossesItself(answer.points)) {
        answer.notes.emplace_back("The outline crosses itself, so it has no area.");
        return;
    }
    answer.figures = {{"area", "Area", areaM2(answer.points), Unit::Area},
                      {"perimeter", "Perimeter", answer.path.back().distanceM, Unit::Length}};
    if (asked.kind == Kind::Area) return;

    const Earthworks works = measureVolume(answer.points, asked.baseM, world, progress);
    answer.figures.insert(answer.figures.begin(), {{"cut", "Cut", works.cutM3, Unit::Volume},
                                                   {"fill", "Fill", works.fillM3, Unit::Volume},
                                                   {"net", "Cut less fill", works.cutM3 - works.fillM3, Unit::Volume},
                                                   {"base", "Base", works.baseM, Unit::Length}});
    answer.figures.push_back({"covered", "With heights", works.coveredShare, Unit::Share});
    if (works.coveredShare == 0) {
        answer.notes.emplace_back(noData);
    } else if (std::isnan(works.baseM)) {
        answer.notes.emplace_back("Too few corners have heights to make a plane; give a level as the base.");
    } else if (works.coveredShare < 1) {
        answer.notes.emplace_back("What has no heights is left out.");
    }
}

void answerSight(World& world, Answer& answer) {
    const Ray ray = Ray::between(toEcef(answer.points[0]), toEcef(answer.points[1]));
    const Sighting sighting = world.cast(ray);
    if (sighting.hit) answer.hit = toGeodetic(*sighting.hit);
    const Figure::Value hit =
        answer.hit ? std::vector{answer.hit->latDeg, answer.hit->lonDeg, answer.hit->heightM} : Figure::Value();
    answer.figures = {{"visible", "Visible", !sighting.hit},
                      {"hit", "Blocked at", hit, Unit::Degrees},
                      {"length", "Length", ray.lengthM, Unit::Length}};
    if (sighting.lackedData) answer.notes.emplace_back("Part of the way has no heights, so sea level stands in there.");
}

void answerViewshed(const Measurement& asked, World& world, Progress& progress, Answer& answer) {
    answer.viewshed =
        std::make_shared<Viewshed>(findViewshed(answer.points[0], asked.radiusM, asked.targetM, world, progress));
    const double cellM = answer.viewshed->grid.cellM;
    const auto seen = static_cast<double>(std::ranges::count(answer.viewshed->cells, Viewshed::seen));
    const double known = seen + static_cast<double>(std::ranges::count(answer.viewshed->cells, Viewshed::hidden));
    answer.figures = {{"seen_area", "Seen", known > 0 ? seen * cellM * cellM : NAN, Unit::Area},
                      {"seen_share", "Of the ground", known > 0 ? seen / known : NAN, Unit::Share},
                      {"cell", "Cell", cellM, Unit::Length}};
    if (known == 0) answer.notes.emplace_back(noData);
    if (known > 0 && seen == 0) answer.notes.emplace_back("The eye is under the surface.");
}

void answerRoute(const Measurement& asked, World& world, Progress& progress, Answer& answer) {
    if (std::isinf(world.finestM(answer.points[0], geodesicM(answer.points[0], answer.points[1])))) {
        answer.notes.emplace_back(noData);
        return;
    }
    const Route route = findRoute(answer.points[0], answer.points[1], asked.maxSlopeDeg, world, progress);
    answer.figures = {{"found", "Found", !route.corners.empty()}};
    if (route.corners.empty()) {
        answer.notes.push_back(fmt::format("No way within {:.0f} m of the two places is as gentle as {:g}°.",
                                           route.marginM, asked.maxSlopeDeg));
        return;
    }
    answer.path = profileAlong(route.corners, world);
    describePath(answer);
    const double steepest =
        steepestDeg(answer.path, std::min(route.cellM, world.finestM(answer.points[0], answer.path.back().distanceM)));
    answer.figures.push_back({"steepest", "Steepest", steepest, Unit::Angle});
    answer.figures.push_back({"cell", "Cell", route.cellM, Unit::Length});
    if (steepest > 1.15 * asked.maxSlopeDeg + 0.5) {
        answer.notes.push_back(
            fmt::format("It was found on cells of {:.3g} m. Between them the ground is as steep as {:.0f}°; "
                        "a shorter route is found on finer cells.",
                        route.cellM, steepest));
    }
}

}  // namespace

Answer answer(const Measurement& measurement, World& world, Progress& progress) {
    const Kind kind = measurement.kind;
    Answer found;
    PickedPoint picked;
    for (const Geodetic& point : measurement.points) {
        const bool stays = !measurement.onSurface && !lacksHeight(point);
        picked = stays ? PickedPoint{point} : world.pick(point);
        // A cloud's nearest point would shift an outline that was typed.
        if (lacksHeight(point) && kind != Kind::Point)
            picked.place = {point.latDeg, point.lonDeg, picked.place.heightM};
        if (!stays && (kind == Kind::Sight || kind == Kind::Viewshed))
            picked.place.heightM += found.points.empty() ? measurement.eyeM : measurement.targetM;
        found.points.push_back(picked.place);
    }
    const bool lacksHeights = std::ranges::any_of(found.points, lacksHeight);
    if (lacksHeights && kind >= Kind::Sight) {
        if (kind == Kind::Sight) found.figures = {{"visible", "Visible"}, {"hit", "Blocked at"}};
        found.notes.emplace_back(found.points.size() == 1 ? noData : "There are no heights at one of the places.");
        return found;
    }
    switch (kind) {
        case Kind::Point: answerPoint(picked, found); break;
        case Kind::Distance: answerDistance(world, found); break;
        case Kind::Area:
        case Kind::Volume: answerArea(measurement, world, progress, found); break;
        case Kind::Profile:
            found.path = profileAlong(found.points, world);
            describePath(found);
            break;
        case Kind::Sight: answerSight(world, found); break;
        case Kind::Viewshed: answerViewshed(measurement, world, progress, found); break;
        case Kind::Route: answerRoute(measurement, world, progress, found); break;
    }
    return found;
}

}  // namespace geodrape
