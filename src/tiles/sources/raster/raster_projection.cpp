#include "tiles/sources/raster/raster_projection.hpp"

#include <algorithm>
#include <cmath>

namespace geodrape::tiles {
namespace {

/// A world grid whose pixels are centred on the poles overhangs them by half a pixel.
constexpr double farthestLatDeg = 95;

}  // namespace

RasterProjection::RasterProjection(geo::Site own, const geo::Site* site)
    : own_(std::move(own)),
      fullTurn_(own_.crs.kind == geo::CrsKind::Geographic ? 360 / own_.crs.unit : 0),
      transform_(std::make_shared<const geo::CrsTransform>(own_.crs, own_.near, site, own_.radiusM)) {}

void RasterProjection::toDegrees(std::span<double> x, std::span<double> y) const {
    std::vector<glm::dvec3> points(x.size());
    for (size_t i = 0; i < x.size(); ++i) {
        points[i] = {x[i], y[i], 0};
        const bool mayBeDegrees = std::abs(x[i]) <= 1.5 * fullTurn_ && std::abs(y[i]) * own_.crs.unit <= farthestLatDeg;
        if (fullTurn_ > 0 && mayBeDegrees)
            points[i] = {std::remainder(x[i], fullTurn_), std::clamp(y[i], -fullTurn_ / 4, fullTurn_ / 4), 0};
    }
    transform_->toLonLat(points);
    std::ranges::transform(points, x.begin(), [](const glm::dvec3& point) { return point.x; });
    std::ranges::transform(points, y.begin(), [](const glm::dvec3& point) { return point.y; });
}

void RasterProjection::fromDegrees(std::span<double> x, std::span<double> y) const {
    std::vector<glm::dvec3> points(x.size());
    for (size_t i = 0; i < x.size(); ++i) points[i] = {x[i], y[i], 0};
    transform_->fromLonLat(points);
    for (size_t i = 0; i < x.size(); ++i) {
        // A raster's longitudes may run from 0 to 360, or on across 180.
        const double turns = fullTurn_ > 0 ? std::round((points[i].x - own_.near.x) / fullTurn_) : 0;
        x[i] = points[i].x - turns * fullTurn_;
        y[i] = points[i].y;
    }
}

}  // namespace geodrape::tiles
