#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "geo/length_unit.hpp"
#include "geo/wgs84.hpp"

namespace geodrape::geo {

enum class CrsKind { Projected, Geographic, EarthCentred };

/// What is known of the unit and the vertical datum of z. An empty member is unknown.
struct VerticalAxis {
    /// Metres in one unit of z; negative for depths.
    std::optional<double> unitM;
    /// True for ellipsoidal heights, and false for orthometric heights (above sea level).
    std::optional<bool> overEllipsoid;
    /// Whether the ellipsoid is that of the system's own datum, as in a 3D system, and not that of WGS84.
    bool ownEllipsoid = false;

    /// A copy whose unknown members are taken from `other`.
    VerticalAxis orElse(const VerticalAxis& other) const {
        const VerticalAxis& datum = overEllipsoid ? *this : other;
        return {unitM ? unitM : other.unitM, datum.overEllipsoid, datum.ownEllipsoid};
    }
    bool operator==(const VerticalAxis&) const = default;
};

/// A coordinate reference system (CRS) that is tied to the Earth. Plain data, so any thread may use it.
struct Crs {
    /// The horizontal CRS as WKT or as an authority's code, for PROJ to parse again.
    std::string definition;
    /// The code of the horizontal CRS, such as "EPSG:28992". May be empty.
    std::string code;
    std::string name;
    CrsKind kind = CrsKind::Projected;
    /// The size of one unit of x and y: in metres, or in degrees for a geographic system.
    double unit = 1;
    VerticalAxis vertical;
    /// The area of use.
    std::optional<GeoBox> area;
    /// The CRS as a PROJ string, which can be used without PROJ's database; see roughPlace(). May be empty.
    std::string projString;

    const std::string& label() const { return code.empty() ? name : code; }
};

/// Accepts an authority's code ("EPSG:28992", "28992", "EPSG:2991+6360"), a full name, WKT of any flavour or a PROJ
/// string. Throws InputError, whose message quotes the start of the text.
Crs parseCrs(std::string_view text);

/// A local (engineering) system, which has units but is not tied to the Earth.
struct LocalGrid {
    /// Metres in one unit of x and y.
    double unitM = 1;
    VerticalAxis vertical;
};
/// Parses the WKT of an engineering CRS. Empty for any other text.
std::optional<LocalGrid> parseLocalGrid(std::string_view text);

/// The same projection with x and y in another unit. Its false origin stays where it is on the ground.
Crs withUnit(const Crs& projected, double unitM);
/// The same projection on another datum. `epsgCode` names a geographic CRS or a datum; otherwise the result is empty.
std::optional<Crs> withDatum(const Crs& crs, int epsgCode);
/// Finds the EPSG registry's entry for a CRS that came without its code.
std::optional<Crs> findRegistered(const Crs& crs);
/// Whether x and y mean the same in both.
bool sameHorizontal(const Crs& one, const Crs& other);

/// These three look up an EPSG code, and return nothing if it names another kind of object.
std::optional<double> registeredLengthM(int epsgCode);
std::optional<double> registeredAngleDeg(int epsgCode);
VerticalAxis registeredVerticalAxis(int epsgCode);

/// "metres", "feet", "US survey feet" or "units of 0.2 m".
std::string unitName(double unitM);

}  // namespace geodrape::geo
