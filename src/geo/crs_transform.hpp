#pragma once

#include <memory>
#include <optional>
#include <span>

#include "geo/datum_shift.hpp"
#include "geo/site.hpp"

namespace geodrape {

/// Takes a system's coordinates, easting or longitude first, to WGS84. Thread-safe.
class CrsTransform {
public:
    /// Chooses the best datum shift for the place `near`, once, so that a file is never torn between two of them.
    /// With a site, it goes by PROJ's best direct operation to the site's datum, and from there as the site does,
    /// unless there is none or the site is far from all within `radiusM` of `near`. The site is not kept.
    /// Throws InputError where there is no way to WGS84.
    CrsTransform(const Crs& crs, const glm::dvec3& near, const Site* site = nullptr, double radiusM = 0);
    ~CrsTransform();
    CrsTransform(const CrsTransform&) = delete;
    CrsTransform& operator=(const CrsTransform&) = delete;

    /// In place, to longitude and latitude in degrees; NaN for a point with no place. z stays as it is, but for
    /// Earth-centred coordinates, where it becomes metres over the ellipsoid.
    void toLonLat(std::span<glm::dvec3> points) const;
    /// The inverse of toLonLat(), to within a hundredth of a millimetre.
    void fromLonLat(std::span<glm::dvec3> points) const;
    /// How far the WGS84 ellipsoid lies over the ellipsoid of the system's datum. Empty if no known shift tells.
    std::optional<double> wgs84OverOwnEllipsoidM(const Geodetic& place) const;

    /// The one of the site's datums that it goes through, if any.
    const std::optional<Site>& siteDatum() const;
    /// Whether the site has another system near the file, so that the route or its description would differ alone.
    bool dependsOnSite() const;
    /// The first call searches PROJ's database for better grids.
    DatumShift shift() const;
    /// Whether no shift from the datum to WGS84 is known here, so that none is made.
    bool datumIgnored() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Whether its datum is WGS84 with no realisation named, which is defined only to 2 m and so cannot be a site's datum.
bool isOnWgs84(const Crs& crs);

/// Where a point lies, to some hundred metres: with no datum shift, and so with no wait for the database.
std::optional<Geodetic> roughPlace(const Crs& crs, const glm::dvec3& point);

/// How far outside a box a place is, roughly. Zero inside.
double distanceOutsideM(const GeoBox& box, const Geodetic& place);

}  // namespace geodrape
