#pragma once

#include "geo/coordinate_operation.hpp"
#include "geo/datum_shift.hpp"
#include "geo/site.hpp"

// Only geo/ sees this header.
namespace geodrape {

/// The operations that take one file to WGS84, by way of a site's datum where one serves it. For one thread at a time.
class DatumRoute {
public:
    /// `site` may be null. Throws InputError where there is no way to WGS84.
    DatumRoute(const Site& file, const Site* site);

    /// As CrsTransform has them, for one point.
    glm::dvec3 toLonLat(const glm::dvec3& point) const;
    /// It may miss the point that toLonLat() started from by millimetres, and by metres if that is Earth-centred.
    glm::dvec3 roughlyFromLonLat(const glm::dvec3& lonLat) const;
    /// How far the WGS84 ellipsoid lies over the ellipsoid of the file's datum. Empty if no shift tells.
    std::optional<double> wgs84OverOwnEllipsoidM(const Geodetic& place);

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
    /// Straight to WGS84.
    CoordinateOperation own_;

    /// The site's datum that the route passes, and its two halves.
    std::optional<Site> siteDatum_;
    CoordinateOperation toSite_;
    CoordinateOperation fromSite_;
    /// The file's datum is taken for the site's, being another realisation of it.
    bool isTakenForSite_ = false;
    /// The first of the site's datums near the file, whether the route passes it or not.
    std::optional<Site> nearDatum_;
    /// From WGS84 back to the file's datum, in three dimensions. Few files need them, so they are found on first use.
    std::optional<std::vector<CoordinateOperation>> heightSteps_;
};

}  // namespace geodrape
