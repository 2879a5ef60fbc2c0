#pragma once

#include "geo/coordinate_operation.hpp"
#include "geo/datum_shift.hpp"
#include "geo/site.hpp"

// This header is private to geo/.
namespace geodrape::geo {

/// The chain of coordinate operations from one file's CRS to WGS84, through a site's datum where one applies. For one
/// thread at a time.
class DatumRoute {
public:
    /// `file` gives the file's own CRS and location. `site` may be null. Throws InputError if no operation leads to
    /// WGS84.
    DatumRoute(const Site& file, const Site* site);

    /// CrsTransform::toLonLat() for one point.
    glm::dvec3 toLonLat(const glm::dvec3& point) const;
    /// The approximate inverse of toLonLat(): off by millimetres, or by metres for Earth-centred coordinates.
    glm::dvec3 roughlyFromLonLat(const glm::dvec3& lonLat) const;
    /// The height of the WGS84 ellipsoid above the ellipsoid of the file's datum. Empty if no known shift gives it.
    std::optional<double> wgs84OverOwnEllipsoidM(const Geodetic& place);

    /// Whether no shift from the file's datum to WGS84 is known, so that none is made.
    bool datumIgnored() const { return !siteDatum_ && own_.isBallpark(); }
    bool dependsOnSite() const { return nearDatum_.has_value(); }
    const std::optional<Site>& siteDatum() const { return siteDatum_; }
    DatumShift describe() const;

private:
    bool tryDatum(const Site& datum, const Geodetic& datumPlace);
    std::vector<CoordinateOperation> findHeightSteps() const;
    void describeSite(DatumShift& shift) const;
    void describeMissingGrids(DatumShift& shift) const;

    ProjContext proj_;
    Site file_;
    std::optional<Geodetic> place_;
    ProjObject source_;
    /// The direct operation from the file's CRS to WGS84.
    CoordinateOperation own_;

    /// The site datum that the route passes through, and the operations to it and from it to WGS84.
    std::optional<Site> siteDatum_;
    CoordinateOperation toSite_;
    CoordinateOperation fromSite_;
    /// Whether the file's datum is assumed to equal the site's, because both are realisations of NAD83.
    bool isTakenForSite_ = false;
    /// The first of the site's datums near the file, whether the route passes it or not.
    std::optional<Site> nearDatum_;
    /// The 3D operations between WGS84 and the file's datum. Few files need them, so they are found on first use.
    std::optional<std::vector<CoordinateOperation>> heightSteps_;
};

}  // namespace geodrape::geo
