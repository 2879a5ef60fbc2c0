#pragma once

#include <memory>
#include <optional>
#include <span>

#include "geo/datum_shift.hpp"
#include "geo/site.hpp"

namespace geodrape::geo {

/// Transforms a CRS's coordinates, easting or longitude first, to WGS84 and back. Thread-safe.
class CrsTransform {
public:
    /// Chooses the best datum shift once, at the point `near`, so that one file never uses two different shifts. With a
    /// site (the datum that a project's layers share), points go by PROJ's best direct operation to the site's datum,
    /// and then by the site's shift to WGS84. The site is ignored if no such operation exists, or if it is far from the
    /// circle of `radiusM` around `near`. The pointer is not kept. Throws InputError if no operation leads to WGS84.
    CrsTransform(const Crs& crs, const glm::dvec3& near, const Site* site = nullptr, double radiusM = 0);
    ~CrsTransform();
    CrsTransform(const CrsTransform&) = delete;
    CrsTransform& operator=(const CrsTransform&) = delete;

    /// Transforms in place to longitude and latitude in degrees, or to NaN where that fails. z is unchanged, except for
    /// Earth-centred input, where it becomes the ellipsoidal height in metres.
    void toLonLat(std::span<glm::dvec3> points) const;
    /// The inverse of toLonLat(), to within a hundredth of a millimetre.
    void fromLonLat(std::span<glm::dvec3> points) const;
    /// The height of the WGS84 ellipsoid above the ellipsoid of the CRS's datum. Empty if no known shift gives it.
    std::optional<double> wgs84OverOwnEllipsoidM(const Geodetic& place) const;

    /// The site datum that the transformation passes through, if any.
    const std::optional<Site>& siteDatum() const;
    /// Whether the site has a different CRS near the file, so that the transformation or its description would differ
    /// without the site.
    bool dependsOnSite() const;
    /// Describes the datum shift for the user. The first call searches PROJ's database for more accurate grids.
    DatumShift shift() const;
    /// Whether no shift from the datum to WGS84 is known here, so that none is made.
    bool datumIgnored() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Whether the datum is the WGS84 ensemble, with no realisation named. That is defined only to 2 m, and so cannot be a
/// site's datum.
bool isOnWgs84(const Crs& crs);

/// A point's latitude and longitude to within some hundred metres. It skips the datum shift, and so needs no slow
/// search of PROJ's database.
std::optional<Geodetic> roughPlace(const Crs& crs, const glm::dvec3& point);

/// The approximate distance from a place to a box. Zero inside the box.
double distanceOutsideM(const GeoBox& box, const Geodetic& place);

}  // namespace geodrape::geo
