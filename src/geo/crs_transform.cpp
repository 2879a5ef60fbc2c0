#include "geo/crs_transform.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <mutex>

#include "geo/datum_route.hpp"

namespace geodrape::geo {
namespace {

bool isLonLat(const glm::dvec3& point) {
    return std::abs(point.x) <= 360 && std::abs(point.y) <= 90;
}

/// The step from one point to another, the short way round if they are longitudes.
glm::dvec3 stepBetween(const glm::dvec3& from, const glm::dvec3& to, double fullTurn) {
    glm::dvec3 step = to - from;
    if (fullTurn > 0) step.x = std::remainder(step.x, fullTurn);
    return step;
}

}  // namespace

struct CrsTransform::State {
    State(const Site& file, const Site* site)
        : route(file, site),
          fullTurn(file.crs.kind == CrsKind::Geographic ? 360 / file.crs.unit : 0),
          isEarthCentred(file.crs.kind == CrsKind::EarthCentred),
          unitM(file.crs.unit * (fullTurn > 0 ? equatorLengthM / 360 : 1)) {
        const glm::dvec3 miss = stepBetween(file.near, route.roughlyFromLonLat(route.toLonLat(file.near)), fullTurn);
        constexpr double exactM = 1e-6;
        inverseIsExact = glm::length(miss) * unitM < exactM;
    }

    /// PROJ's inverse of a two-dimensional datum shift starts from another height, and so misses by millimetres.
    /// The miss is nearly the same for points close together, so it is measured every 100 m and taken off.
    glm::dvec3 fromLonLat(const glm::dvec3& lonLat) {
        const glm::dvec3 rough = route.roughlyFromLonLat(lonLat);
        if (inverseIsExact) return rough;
        constexpr double reachM = 100;
        // A larger miss changes faster, or comes from the edge of a grid.
        constexpr double largestKeptMissM = 0.02;
        const bool isKept = glm::distance(glm::dvec2(rough), missMeasuredAt) * unitM < reachM &&
                            glm::length(lastMiss) * unitM < largestKeptMissM;
        if (!isKept || isEarthCentred) {
            lastMiss = stepBetween(rough, route.roughlyFromLonLat(route.toLonLat(rough)), fullTurn);
            missMeasuredAt = rough;
        }
        return std::isnan(lastMiss.x) ? rough : rough - lastMiss;
    }

    DatumRoute route;
    /// 360 degrees in the system's unit; zero unless it is geographic.
    double fullTurn;
    bool isEarthCentred;
    double unitM;
    bool inverseIsExact = false;
    glm::dvec3 lastMiss{NAN};
    glm::dvec2 missMeasuredAt{0};
    std::optional<DatumShift> shift;
    std::mutex mutex;
};

CrsTransform::CrsTransform(const Crs& crs, const glm::dvec3& near, const Site* site, double radiusM)
    : state_(std::make_unique<State>(Site{crs, near, radiusM}, site)) {}

CrsTransform::~CrsTransform() = default;

void CrsTransform::toLonLat(std::span<glm::dvec3> points) const {
    const std::lock_guard lock(state_->mutex);
    for (glm::dvec3& point : points) point = state_->route.toLonLat(point);
}

void CrsTransform::fromLonLat(std::span<glm::dvec3> points) const {
    const std::lock_guard lock(state_->mutex);
    for (glm::dvec3& point : points) point = state_->fromLonLat(point);
}

std::optional<double> CrsTransform::wgs84OverOwnEllipsoidM(const Geodetic& place) const {
    const std::lock_guard lock(state_->mutex);
    return state_->route.wgs84OverOwnEllipsoidM(place);
}

bool CrsTransform::datumIgnored() const {
    return state_->route.datumIgnored();
}

const std::optional<Site>& CrsTransform::siteDatum() const {
    return state_->route.siteDatum();
}

bool CrsTransform::dependsOnSite() const {
    return state_->route.dependsOnSite();
}

DatumShift CrsTransform::shift() const {
    const std::lock_guard lock(state_->mutex);
    if (!state_->shift) state_->shift = state_->route.describe();
    return *state_->shift;
}

std::optional<Geodetic> roughPlace(const Crs& crs, const glm::dvec3& point) {
    if (crs.kind == CrsKind::EarthCentred) {
        constexpr double deepestM = -100e3;
        const Geodetic place = toGeodetic(point * crs.unit);
        return place.heightM > deepestM ? std::optional(place) : std::nullopt;
    }
    const ProjContext proj;
    // Without "+type=crs", the PROJ string is the bare projection, whose input is in radians.
    const ProjObject projection = proj.create(crs.projString.substr(0, crs.projString.rfind("+type=crs")));
    if (!projection) return std::nullopt;
    glm::dvec3 flat(point.x, point.y, 0);
    if (crs.kind == CrsKind::Geographic) {
        flat *= crs.unit;
        if (!isLonLat(flat)) return std::nullopt;
        flat *= toRadians(1);
    }
    const glm::dvec3 lonLat = transformPoint(projection.get(), PJ_INV, flat) * toDegrees(1);
    if (!isLonLat(lonLat)) return std::nullopt;
    return Geodetic{lonLat.y, std::remainder(lonLat.x, 360), 0};
}

double distanceOutsideM(const GeoBox& box, const Geodetic& place) {
    const double halfWidth = box.widthDeg() / 2;
    const double east = std::abs(std::remainder(place.lonDeg - box.westDeg - halfWidth, 360)) - halfWidth;
    const double north = std::max(box.southDeg - place.latDeg, place.latDeg - box.northDeg);
    return std::hypot(std::max(east, 0.0) * std::cos(toRadians(place.latDeg)), std::max(north, 0.0)) * equatorLengthM /
           360;
}

}  // namespace geodrape::geo
