#pragma once

#include <memory>

#include "geo/crs_transform.hpp"
#include "geo/geoid.hpp"
#include "geo/site.hpp"

namespace geodrape::analysis {

/// A coordinate system in which the user reads and types places, tied to WGS84 through the datum that all layers share
/// (see geo::Site). Coordinates are easting, northing and Z, or longitude, latitude and Z. Thread-safe.
class MapGrid {
public:
    /// The datum shift is chosen for the point `near`, which is in the system's own coordinates. `site` may be null,
    /// and is not kept. The constructors throw InputError.
    MapGrid(geo::Crs crs, const glm::dvec3& near, const geo::Site* site);
    /// As the constructor, with the point given in WGS84.
    static std::shared_ptr<const MapGrid> around(const geo::Crs& crs, const geo::Geodetic& place,
                                                 const geo::Site* site);

    const geo::Crs& crs() const { return crs_; }
    bool isProjected() const { return crs_.kind == geo::CrsKind::Projected; }
    /// Whether eastings and northings are meaningful at a place: the CRS is projected, and not meant for a far-off
    /// region.
    bool covers(const geo::Geodetic& place) const;
    /// Whether the coordinates are within some tens of kilometres of the constructor's `near`.
    bool isNearSite(const glm::dvec3& coordinates) const;

    /// NaN where the system cannot hold the place. A height of NaN gives a Z of NaN, and the other way round.
    glm::dvec3 toGrid(const geo::Geodetic& place) const;
    /// Throws InputError for coordinates that are no place on Earth.
    geo::Geodetic toPlace(const glm::dvec3& coordinates) const;
    /// Why the coordinates are probably a mistake, as a sentence. Empty if they seem right.
    std::string doubtAbout(const glm::dvec3& coordinates) const;
    /// A warning if the datum shift to the site has a stated accuracy worse than 0.1 m, or none. Otherwise empty.
    const std::string& datumWarning() const { return datumWarning_; }

    /// The unit of easting and northing, such as "US survey feet".
    std::string unitText() const;
    /// "m", "ft" or "US ft", or else as unitText().
    std::string unitSymbol() const;
    /// The unit and vertical datum of Z, such as "metres over the sea".
    std::string zUnitText() const;

private:
    /// The unit of Z: that of the vertical system, else that of easting and northing, else the metre. Negative for
    /// depths.
    double zUnitM() const;
    /// The Z of sea level in metres: the geoid undulation if Z is ellipsoidal, and otherwise 0.
    double seaOverZeroM(const geo::Geodetic& place) const;
    /// How far the point lies outside the CRS's area of use.
    double distanceOutsideAreaM(const glm::dvec3& coordinates) const;

    geo::Crs crs_;
    glm::dvec2 near_;
    geo::CrsTransform transform_;
    std::string datumWarning_;
    /// Null unless Z is measured from the ellipsoid.
    std::unique_ptr<const geo::Geoid> geoid_;
};

}  // namespace geodrape::analysis
