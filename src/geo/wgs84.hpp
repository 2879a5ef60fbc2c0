#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>
#include <numbers>
#include <optional>

namespace geodrape::geo {

constexpr double equatorRadiusM = 6378137.0;
constexpr double polarRadiusM = 6356752.314245179;
constexpr double eccentricitySquared = 1 - (polarRadiusM / equatorRadiusM) * (polarRadiusM / equatorRadiusM);
constexpr double equatorLengthM = 2 * std::numbers::pi * equatorRadiusM;

constexpr double toRadians(double degrees) {
    return degrees * (std::numbers::pi / 180);
}

constexpr double toDegrees(double radians) {
    return radians * (180 / std::numbers::pi);
}

/// A WGS84 latitude, longitude and height. The height is above sea level, which is drawn as if it lay on the ellipsoid.
struct Geodetic {
    double latDeg = 0;
    double lonDeg = 0;
    double heightM = 0;

    bool operator==(const Geodetic&) const = default;
};

/// A rectangle of longitude and latitude. West is greater than east where it crosses the antimeridian.
struct GeoBox {
    double westDeg = -180;
    double southDeg = -90;
    double eastDeg = 180;
    double northDeg = 90;

    static GeoBox at(const Geodetic& place) { return {place.lonDeg, place.latDeg, place.lonDeg, place.latDeg}; }

    double widthDeg() const { return eastDeg - westDeg + (westDeg > eastDeg ? 360 : 0); }
    Geodetic middle() const;
    bool coversLongitude(double lonDeg) const { return lonDeg - westDeg + (lonDeg < westDeg ? 360 : 0) <= widthDeg(); }
    bool contains(const Geodetic& place) const {
        return place.latDeg >= southDeg && place.latDeg <= northDeg && coversLongitude(place.lonDeg);
    }
    bool overlaps(const GeoBox& other) const {
        return southDeg <= other.northDeg && northDeg >= other.southDeg &&
               (coversLongitude(other.westDeg) || other.coversLongitude(westDeg));
    }
    /// A box that contains every place within `metres` of this one.
    GeoBox grownBy(double metres) const;
    /// The union of two boxes, taking the shorter way round the globe.
    GeoBox joinedWith(const GeoBox& other) const;
    bool operator==(const GeoBox&) const = default;
};

/// Converts to Earth-centred, Earth-fixed (ECEF) coordinates in metres.
glm::dvec3 toEcef(const Geodetic& place);
Geodetic toGeodetic(const glm::dvec3& ecef);

/// The ellipsoid's unit normal (the n-vector), which identifies a place just as its latitude and longitude do.
glm::dvec3 upAt(const Geodetic& place);
glm::dvec3 toEcef(const glm::dvec3& up, double heightM);
Geodetic toGeodetic(const glm::dvec3& up, double heightM);

/// The local east-north-up (ENU) frame. Its columns are those axes in ECEF.
glm::dmat3 enuAxes(const Geodetic& place);

/// The radius of curvature in the east-west direction.
double primeVerticalRadiusM(double sinLat);
/// The radius of curvature in the north-south direction.
double meridianRadiusM(double sinLat);

/// The distance along a ray to where it enters the ellipsoid, raised by `heightM`. `direction` is a unit vector. Empty
/// if the ray misses or starts inside.
std::optional<double> distanceToEllipsoid(const glm::dvec3& origin, const glm::dvec3& direction, double heightM = 0);

/// An upper bound on the distance from a point at this height to its horizon.
double horizonDistanceM(double heightM);

}  // namespace geodrape::geo
