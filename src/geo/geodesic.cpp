#include "geo/geodesic.hpp"

#include <geodesic.h>

#include <cmath>

namespace geodrape::geo {
namespace {

const geod_geodesic* wgs84Ellipsoid() {
    static const geod_geodesic ellipsoid = [] {
        geod_geodesic made{};
        geod_init(&made, equatorRadiusM, 1 - polarRadiusM / equatorRadiusM);
        return made;
    }();
    return &ellipsoid;
}

geod_geodesicline lineBetween(const Geodetic& from, const Geodetic& to) {
    geod_geodesicline line{};
    geod_inverseline(&line, wgs84Ellipsoid(), from.latDeg, from.lonDeg, to.latDeg, to.lonDeg, 0);
    return line;
}

}  // namespace

double geodesicM(const Geodetic& from, const Geodetic& to) {
    return lineBetween(from, to).s13;
}

double bearingDeg(const Geodetic& from, const Geodetic& to) {
    return std::fmod(lineBetween(from, to).azi1 + 360, 360);
}

std::vector<Geodetic> alongGeodesic(const Geodetic& from, const Geodetic& to, size_t steps) {
    const geod_geodesicline line = lineBetween(from, to);
    std::vector<Geodetic> places(steps + 1);
    for (size_t i = 0; i <= steps; ++i) {
        geod_position(&line, line.s13 * static_cast<double>(i) / static_cast<double>(steps), &places[i].latDeg,
                      &places[i].lonDeg, nullptr);
    }
    return places;
}

double areaM2(std::span<const Geodetic> corners) {
    geod_polygon polygon{};
    geod_polygon_init(&polygon, 0);
    for (const Geodetic& corner : corners)
        geod_polygon_addpoint(wgs84Ellipsoid(), &polygon, corner.latDeg, corner.lonDeg);
    double area = 0;
    geod_polygon_compute(wgs84Ellipsoid(), &polygon, 0, 1, &area, nullptr);
    return std::abs(area);
}

}  // namespace geodrape::geo
