#include "geo/wgs84.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace geodrape::geo {

double primeVerticalRadiusM(double sinLat) {
    return equatorRadiusM / std::sqrt(1 - eccentricitySquared * sinLat * sinLat);
}

double meridianRadiusM(double sinLat) {
    return primeVerticalRadiusM(sinLat) * (1 - eccentricitySquared) / (1 - eccentricitySquared * sinLat * sinLat);
}

glm::dvec3 toEcef(const Geodetic& place) {
    const double lat = toRadians(place.latDeg);
    const double lon = toRadians(place.lonDeg);
    const double sinLat = std::sin(lat);
    const double radius = primeVerticalRadiusM(sinLat);
    const double fromAxis = (radius + place.heightM) * std::cos(lat);
    return {fromAxis * std::cos(lon), fromAxis * std::sin(lon),
            (radius * (1 - eccentricitySquared) + place.heightM) * sinLat};
}

Geodetic toGeodetic(const glm::dvec3& ecef) {
    const double fromAxis = std::sqrt(ecef.x * ecef.x + ecef.y * ecef.y);
    if (fromAxis == 0) return {std::copysign(90.0, ecef.z), 0, std::abs(ecef.z) - polarRadiusM};

    // Bowring's formula (1976), on (cos, sin) pairs. Two iterations reach a micrometre as far out as the Moon.
    constexpr double axisRatio = polarRadiusM / equatorRadiusM;
    glm::dvec2 lat(fromAxis * axisRatio * axisRatio, ecef.z);
    for (int round = 0; round < 2; ++round) {
        const glm::dvec2 reduced = glm::normalize(glm::dvec2(lat.x, lat.y * axisRatio));
        const glm::dvec2 cubed = reduced * reduced * reduced;
        lat = {std::abs(fromAxis - eccentricitySquared * equatorRadiusM * cubed.x) + 1e-100,
               ecef.z + eccentricitySquared * equatorRadiusM / axisRatio * cubed.y};
    }
    lat = glm::normalize(lat);
    const double height =
        fromAxis * lat.x + ecef.z * lat.y - equatorRadiusM * std::sqrt(1 - eccentricitySquared * lat.y * lat.y);
    return {toDegrees(std::atan2(lat.y, lat.x)), toDegrees(std::atan2(ecef.y, ecef.x)), height};
}

glm::dvec3 upAt(const Geodetic& place) {
    const double lat = toRadians(place.latDeg);
    const double lon = toRadians(place.lonDeg);
    return {std::cos(lat) * std::cos(lon), std::cos(lat) * std::sin(lon), std::sin(lat)};
}

glm::dvec3 toEcef(const glm::dvec3& up, double heightM) {
    const double radiusM = primeVerticalRadiusM(up.z);
    return up * (glm::dvec3(radiusM, radiusM, radiusM * (1 - eccentricitySquared)) + heightM);
}

Geodetic toGeodetic(const glm::dvec3& up, double heightM) {
    return {toDegrees(std::atan2(up.z, std::sqrt(up.x * up.x + up.y * up.y))), toDegrees(std::atan2(up.y, up.x)),
            heightM};
}

Geodetic GeoBox::middle() const {
    return {(southDeg + northDeg) / 2, std::remainder(westDeg + widthDeg() / 2, 360), 0};
}

GeoBox GeoBox::grownBy(double metres) const {
    const double angle = metres / meridianRadiusM(0);
    const GeoBox band{-180, std::max(southDeg - toDegrees(angle), -90.0), 180,
                      std::min(northDeg + toDegrees(angle), 90.0)};
    if (band.southDeg == -90 || band.northDeg == 90) return band;
    const double reachDeg =
        toDegrees(std::asin(std::min(std::sin(angle) / std::cos(toRadians(std::max(-southDeg, northDeg))), 1.0)));
    if (widthDeg() + 2 * reachDeg >= 360) return band;
    return {std::remainder(westDeg - reachDeg, 360), band.southDeg, std::remainder(eastDeg + reachDeg, 360),
            band.northDeg};
}

GeoBox GeoBox::joinedWith(const GeoBox& other) const {
    const auto widthFrom = [](const GeoBox& first, const GeoBox& second) {
        return std::max(first.widthDeg(), GeoBox{first.westDeg, 0, second.westDeg, 0}.widthDeg() + second.widthDeg());
    };
    const double width = std::min(widthFrom(*this, other), widthFrom(other, *this));
    const double west = width >= 360 ? -180 : width == widthFrom(*this, other) ? westDeg : other.westDeg;
    const double east = west + std::min(width, 360.0);
    return {west, std::min(southDeg, other.southDeg), east > 180 ? east - 360 : east,
            std::max(northDeg, other.northDeg)};
}

glm::dmat3 enuAxes(const Geodetic& place) {
    const double sinLat = std::sin(toRadians(place.latDeg));
    const double cosLat = std::cos(toRadians(place.latDeg));
    const double sinLon = std::sin(toRadians(place.lonDeg));
    const double cosLon = std::cos(toRadians(place.lonDeg));
    return {
        {-sinLon, cosLon, 0}, {-sinLat * cosLon, -sinLat * sinLon, cosLat}, {cosLat * cosLon, cosLat * sinLon, sinLat}};
}

std::optional<double> distanceToEllipsoid(const glm::dvec3& origin, const glm::dvec3& direction, double heightM) {
    const glm::dvec3 radii = glm::dvec3(equatorRadiusM, equatorRadiusM, polarRadiusM) + heightM;
    const glm::dvec3 from = origin / radii;
    const glm::dvec3 along = direction / radii;
    const double approach = -glm::dot(from, along);
    const double outside = glm::dot(from, from) - 1;
    const double discriminant = approach * approach - glm::dot(along, along) * outside;
    if (outside < 0 || approach <= 0 || discriminant < 0) return std::nullopt;
    return outside / (approach + std::sqrt(discriminant));
}

double horizonDistanceM(double heightM) {
    constexpr double flattestRadiusM = equatorRadiusM * equatorRadiusM / polarRadiusM;
    const double height = std::max(heightM, 0.0);
    return std::sqrt(height * (2 * flattestRadiusM + height));
}

}  // namespace geodrape::geo
