#include "vectors/sources/map_projector.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

namespace geodrape::vectors {
namespace {

constexpr double longestSegmentDeg = 0.25;
constexpr double longestSegmentM = 2000;
constexpr double maxSegmentPieces = 1500;

glm::dvec2 firstPointOf(const formats::FeatureTable& table, size_t feature) {
    return table.points(table.parts(feature)[0])[0];
}

bool isOnEarth(const glm::dvec2& degrees) {
    return std::abs(degrees.x) <= 540 && std::abs(degrees.y) <= 90.001;
}

/// Wraps a step in longitude to the short way round. A step of exactly 360 degrees is kept: it circles the Earth.
double shortWay(double stepDeg) {
    return std::abs(std::abs(stepDeg) - 360) < 1e-6 ? stepDeg : std::remainder(stepDeg, 360);
}

Rect shortRectAround(const FeatureSet& features) {
    // Compares the bounds as they are with the bounds when the map is cut at 0 degrees instead.
    Rect turned;
    for (const FeatureSet::Entry& entry : features.entries()) {
        const glm::dvec2 turn(entry.bounds.centre().x < 0.5 ? 1 : 0, 0);
        turned.include(Rect{entry.bounds.min + turn, entry.bounds.max + turn});
    }
    return turned.size().x < features.bounds().size().x - 0.1 ? turned : features.bounds();
}

geo::GeoBox toGeoBox(const Rect& rect) {
    const bool isWhole = rect.size().x >= 1;
    const geo::Geodetic southWest = placeAt({rect.min.x, rect.max.y});
    const geo::Geodetic northEast = placeAt({rect.max.x, rect.min.y});
    return {isWhole ? -180 : southWest.lonDeg, southWest.latDeg, isWhole ? 180 : northEast.lonDeg, northEast.latDeg};
}

}  // namespace

geo::Crs MapProjector::degrees() {
    return {.definition = "EPSG:4326",
            .code = "EPSG:4326",
            .name = "WGS 84",
            .kind = geo::CrsKind::Geographic,
            .projString = "+proj=longlat +datum=WGS84 +no_defs +type=crs"};
}

bool MapProjector::mayBeDegrees(const formats::FeatureTable& table) {
    size_t count = 0;
    for (size_t feature = 0; feature < table.size(); ++feature) count += isOnEarth(firstPointOf(table, feature));
    return 2 * count >= table.size();
}

MapProjector::MapProjector(const geo::Crs& crs, const formats::FeatureTable& table, const geo::Site* site)
    : isGeographic_(crs.kind == geo::CrsKind::Geographic),
      longestSegment_((isGeographic_ ? longestSegmentDeg : longestSegmentM) / crs.unit) {
    geo::Box extent;
    for (size_t feature = 0; feature < table.size(); ++feature) extent.include({firstPointOf(table, feature), 0});
    geo::Site own = geo::siteAround(crs, extent);
    // One stray feature would draw the middle of the extent away from all the others.
    own.near = {firstPointOf(table, table.size() / 2), 0};
    if (crs.code == "EPSG:4326") {
        crs_ = std::make_shared<geo::LayerCrs>(geo::LayerCrs{own, {.accuracyM = 0}, own.near, true});
        return;
    }
    transform_ = std::make_unique<geo::CrsTransform>(crs, own.near, site, own.radiusM);
    crs_ = geo::describeLayerCrs(own, *transform_);
}

bool MapProjector::project(std::span<const glm::dvec2> points, formats::Shape shape, Ring& projected) const {
    // A ring is closed while it is worked on.
    Path path{{points[0], 0}};
    for (size_t i = 1; i < points.size() + (shape == formats::Shape::Area ? 1 : 0); ++i) {
        const glm::dvec2 from = points[i - 1];
        glm::dvec2 step = points[i % points.size()] - from;
        if (!std::isfinite(step.x + step.y)) return false;
        // A track goes the short way round. An area in degrees is taken as it stands, as GeoJSON asks.
        if (isGeographic_ && shape == formats::Shape::Line) step.x = shortWay(step.x);
        const double pieces = shape == formats::Shape::Point
                                  ? 1
                                  : std::min(std::ceil(glm::length(step) / longestSegment_), maxSegmentPieces);
        for (int piece = 1; piece < pieces; ++piece) path.emplace_back(from + step * (piece / pieces), 0);
        path.emplace_back(points[i % points.size()], 0);
    }
    if (transform_) transform_->toLonLat(path);

    projected.clear();
    double turnsDeg = 0;
    for (size_t i = 0; i < path.size(); ++i) {
        if (!isOnEarth(path[i])) return false;
        if (i > 0 && shape != formats::Shape::Point) turnsDeg += 360 * std::round((path[i - 1].x - path[i].x) / 360);
        projected.push_back(geo::toMercator(std::clamp(path[i].y, -90.0, 90.0), path[i].x + turnsDeg));
    }
    if (shape != formats::Shape::Area) return true;
    if (turnsDeg == 0) {
        projected.pop_back();
    } else {
        // It goes round a pole.
        const double pole = std::round(Rect::around(projected).centre().y);
        projected.insert(projected.end(), {{projected.back().x, pole}, {projected.front().x, pole}});
    }
    return true;
}

size_t MapProjector::project(formats::FeatureTable& table) const {
    size_t lost = 0;
    formats::FeatureTable made = table.withoutFeatures();
    Ring projected;
    for (size_t feature = 0; feature < table.size(); ++feature) {
        const bool isWhole = std::ranges::all_of(table.parts(feature), [&](const formats::FeatureTable::Part& part) {
            if (!project(table.points(part), table.shape(feature), projected)) return false;
            made.addPart(projected, part.isHole);
            return true;
        });
        for (const formats::FeatureTable::Tag& tag : table.tags(feature)) made.addTag(tag);
        if (!isWhole) made.dropFeature();
        lost += !made.endFeature(table.shape(feature));
    }
    table = std::move(made);
    table.shrink();
    return lost;
}

geo::GeoBox tightBoxAround(const FeatureSet& features) {
    return toGeoBox(shortRectAround(features));
}

geo::GeoBox boxAround(const FeatureSet& features) {
    const Rect bounds = shortRectAround(features);
    return toGeoBox(bounds.grown(bounds.longerSide() == 0 ? 3e-6 : 1e-9));
}

}  // namespace geodrape::vectors
