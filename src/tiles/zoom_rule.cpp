#include "tiles/zoom_rule.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "geo/mercator.hpp"

namespace geodrape::tiles {

double pixelFootprintM(double depthM, double distanceM, double slant, double focalPx) {
    return depthM / focalPx * std::sqrt(depthM / (distanceM * slant));
}

double zoomForFootprint(double footprintM, double cosLat, double texelPx) {
    return std::log2(geo::equatorLengthM / geo::tileSizePx * cosLat / (texelPx * footprintM));
}

double zoomAt(const geo::View& view, const geo::Geodetic& place, double leastSlant, double texelPx) {
    const glm::dvec3 point = geo::toEcef(place);
    const double distanceM = glm::distance(point, view.eye());
    const double slant = std::abs(glm::dot(point - view.eye(), geo::enuAxes(place)[2])) / distanceM;
    const double footprintM =
        pixelFootprintM(view.depthOf(point), distanceM, std::max(slant, leastSlant), view.focalPx());
    return zoomForFootprint(footprintM, std::cos(geo::toRadians(place.latDeg)), texelPx);
}

}  // namespace geodrape::tiles
