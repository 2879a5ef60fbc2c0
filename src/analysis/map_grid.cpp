#include "analysis/map_grid.hpp"

#include <fmt/core.h>

#include <cmath>
#include <glm/geometric.hpp>

#include "base/error.hpp"

namespace geodrape::analysis {
namespace {

/// Some countries use one zone well beyond its registered area.
constexpr double farthestOutsideM = 1000e3;

geo::Crs requireFlat(geo::Crs crs) {
    if (crs.kind == geo::CrsKind::EarthCentred)
        throw InputError(crs.label(), "it is Earth-centred, and has no easting and northing");
    return crs;
}

std::string describeDatumGap(const geo::Crs& crs, const geo::CrsTransform& transform, const geo::Site* site) {
    // Plain latitudes and longitudes are as good as the site's own shift to WGS84, of which its placement tells.
    const bool isPlainDegrees = crs.kind == geo::CrsKind::Geographic && geo::isOnWgs84(crs);
    if (site == nullptr || isPlainDegrees || geo::sameHorizontal(crs, site->crs)) return "";
    const geo::CrsTransform ofSite(site->crs, site->near, site);
    const geo::DatumShift own = transform.shift();
    const geo::DatumShift sites = ofSite.shift();
    const bool isUnknown = transform.datumIgnored() != ofSite.datumIgnored();
    if (!isUnknown && own.operation == sites.operation) return "";
    if (isUnknown || !own.accuracyM || !sites.accuracyM) {
        return fmt::format("{} is in another datum than the site, and no rated shift between them is known.",
                           crs.label());
    }
    // By way of the site's datum, the shift from there to WGS84 is common to both, and cancels.
    const bool isDirect = transform.siteDatum() && own.operation.ends_with(sites.operation);
    const double accuracyM = *own.accuracyM + (isDirect ? -1 : 1) * *sites.accuracyM;
    if (accuracyM <= 0.1) return "";
    return fmt::format("{} is in another datum than the site, so its coordinates are good only to about {:.3g} m.",
                       crs.label(), accuracyM);
}

}  // namespace

MapGrid::MapGrid(geo::Crs crs, const glm::dvec3& near, const geo::Site* site)
    : crs_(requireFlat(std::move(crs))),
      near_(near),
      transform_(crs_, near, site),
      datumWarning_(describeDatumGap(crs_, transform_, site)),
      geoid_(crs_.vertical.overEllipsoid.value_or(false) ? std::make_unique<geo::Geoid>() : nullptr) {}

std::shared_ptr<const MapGrid> MapGrid::around(const geo::Crs& crs, const geo::Geodetic& place, const geo::Site* site) {
    const bool isFar = crs.area && geo::distanceOutsideM(*crs.area, place) > farthestOutsideM;
    const geo::Geodetic middle = isFar ? crs.area->middle() : place;
    // Any datum shift is good enough to find the coordinates for which the right one is then chosen.
    const glm::dvec3 near = MapGrid(crs, glm::dvec3(0), nullptr).toGrid({middle.latDeg, middle.lonDeg, 0});
    return std::make_shared<MapGrid>(crs, std::isnan(near.x) ? glm::dvec3(0) : near, site);
}

bool MapGrid::covers(const geo::Geodetic& place) const {
    if (!isProjected() || (crs_.area && geo::distanceOutsideM(*crs_.area, place) > farthestOutsideM)) return false;
    return std::isfinite(toGrid(place).x);
}

bool MapGrid::isNearSite(const glm::dvec3& coordinates) const {
    constexpr double nearM = 30e3;
    const double unitM = crs_.unit * (isProjected() ? 1 : geo::equatorLengthM / 360);
    return glm::distance(glm::dvec2(coordinates), near_) * unitM < nearM;
}

glm::dvec3 MapGrid::toGrid(const geo::Geodetic& place) const {
    glm::dvec3 point(place.lonDeg, place.latDeg, 0);
    transform_.fromLonLat({&point, 1});
    if (!std::isfinite(point.x + point.y)) return glm::dvec3(NAN);
    return {point.x, point.y, (place.heightM + seaOverZeroM(place)) / zUnitM()};
}

geo::Geodetic MapGrid::toPlace(const glm::dvec3& coordinates) const {
    glm::dvec3 point(coordinates.x, coordinates.y, 0);
    transform_.toLonLat({&point, 1});
    if (std::isnan(point.x)) {
        throw InputError(fmt::format("{}, {} is no place in {}; the {} comes first", coordinates.x, coordinates.y,
                                     crs_.label(), isProjected() ? "easting" : "longitude"));
    }
    geo::Geodetic place{point.y, std::remainder(point.x, 360)};
    place.heightM = coordinates.z * zUnitM() - seaOverZeroM(place);
    return place;
}

std::string MapGrid::doubtAbout(const glm::dvec3& coordinates) const {
    constexpr double nearAreaM = 100e3;
    const glm::dvec3 swapped(coordinates.y, coordinates.x, 0);
    const double outsideM = distanceOutsideAreaM(coordinates);
    const bool seemsSwapped = (!isNearSite(coordinates) && isNearSite(swapped)) ||
                              (outsideM > nearAreaM && distanceOutsideAreaM(swapped) == 0);
    if (seemsSwapped) {
        return fmt::format("{}, {} seems the wrong way round for {}: the {} comes first.", coordinates.x, coordinates.y,
                           crs_.label(), isProjected() ? "easting" : "longitude");
    }
    if (outsideM <= farthestOutsideM) return "";
    return fmt::format("{}, {} lies far outside the region of {}.", coordinates.x, coordinates.y, crs_.label());
}

std::string MapGrid::unitText() const {
    return isProjected()    ? geo::unitName(crs_.unit)
           : crs_.unit == 1 ? "degrees"
                            : fmt::format("{:g} degrees", crs_.unit);
}

std::string MapGrid::unitSymbol() const {
    const std::string name = unitText();
    return name == geo::unitName(1)                    ? "m"
           : name == geo::unitName(geo::footM)         ? "ft"
           : name == geo::unitName(geo::usSurveyFootM) ? "US ft"
                                                       : name;
}

std::string MapGrid::zUnitText() const {
    return fmt::format("{} {} the {}", geo::unitName(std::abs(zUnitM())), zUnitM() < 0 ? "under" : "over",
                       geoid_ ? "ellipsoid" : "sea");
}

double MapGrid::zUnitM() const {
    return crs_.vertical.unitM.value_or(isProjected() ? crs_.unit : 1);
}

double MapGrid::seaOverZeroM(const geo::Geodetic& place) const {
    return geoid_ ? geoid_->seaOverEllipsoidM(place.latDeg, place.lonDeg) : 0;
}

double MapGrid::distanceOutsideAreaM(const glm::dvec3& coordinates) const {
    if (!crs_.area) return 0;
    glm::dvec3 point(coordinates.x, coordinates.y, 0);
    transform_.toLonLat({&point, 1});
    return std::isnan(point.x) ? INFINITY : geo::distanceOutsideM(*crs_.area, {point.y, point.x});
}

}  // namespace geodrape::analysis
