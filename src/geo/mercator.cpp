#include "geo/mercator.hpp"

#include <algorithm>
#include <cmath>

namespace geodrape::geo {

glm::dvec2 toMercator(double latDeg, double lonDeg) {
    const double y = 0.5 - std::asinh(std::tan(toRadians(latDeg))) / (2 * std::numbers::pi);
    return {(lonDeg + 180) / 360, std::clamp(y, 0.0, 1.0)};
}

double mercatorLatDeg(double y) {
    return toDegrees(std::atan(std::sinh(std::numbers::pi * (1 - 2 * y))));
}

TileId TileId::containing(const glm::dvec2& mercator, int zoom) {
    const double across = std::ldexp(1.0, zoom);
    const auto index = [across](double at) { return static_cast<uint32_t>(std::clamp(at * across, 0.0, across - 1)); };
    return {zoom, index(mercator.x - std::floor(mercator.x)), index(mercator.y)};
}

GeoBox TileId::bounds() const {
    const double side = 1.0 / tilesAcross();
    return {mercatorLonDeg(x * side), mercatorLatDeg((y + 1) * side), mercatorLonDeg((x + 1) * side),
            mercatorLatDeg(y * side)};
}

bool TileId::overlaps(const GeoBox& box) const {
    if (box.widthDeg() == 360 && box.southDeg <= -mercatorEdgeDeg && box.northDeg >= mercatorEdgeDeg) return true;
    const GeoBox own = bounds();
    if (own.southDeg >= box.northDeg || own.northDeg <= box.southDeg) return false;
    const bool reachesWestEdge = own.eastDeg > box.westDeg;
    const bool reachesEastEdge = own.westDeg < box.eastDeg;
    return box.westDeg > box.eastDeg ? reachesWestEdge || reachesEastEdge : reachesWestEdge && reachesEastEdge;
}

}  // namespace geodrape::geo
