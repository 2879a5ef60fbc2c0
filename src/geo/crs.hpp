#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "geo/length_unit.hpp"
#include "geo/wgs84.hpp"

namespace geodrape {

enum class CrsKind { Projected, Geographic, EarthCentred };

/// What is known of z.
struct VerticalAxis {
    /// Negative for depths.
    std::optional<double> unitM;
    std::optional<bool> overEllipsoid;
    /// The ellipsoid is that of the system's own datum, as in a 3D system, and not that of WGS84.
    bool ownEllipsoid = false;

    /// With the gaps filled from another source.
    VerticalAxis orElse(const VerticalAxis& other) const {
        const VerticalAxis& datum = overEllipsoid ? *this : other;
        return {unitM ? unitM : other.unitM, datum.overEllipsoid, datum.ownEllipsoid};
    }
    bool operator==(const VerticalAxis&) const = default;
};

/// A coordinate system that is tied to the Earth. Plain data, so any thread may use it.
struct Crs {
    /// The horizontal part, in words that PROJ reads back.
    std::string definition;
    /// Of the horizontal part, such as "EPSG:28992". May be empty.
    std::string code;
    std::string name;
    CrsKind kind = CrsKind::Projected;
    /// Metres in one unit of x and y; degrees, in a geographic system.
    double unit = 1;
    VerticalAxis vertical;
    /// Where it is meant to be used.
    std::optional<GeoBox> area;
    /// A PROJ string that needs no database; see roughPlace().
    std::string formula;

    const std::string& label() const { return code.empty() ? name : code; }
};

/// An authority's code ("EPSG:28992", "28992", "EPSG:2991+6360"), a full name, WKT of any flavour or a PROJ string.
/// Throws InputError, with a sentence that quotes the start of the text.
Crs parseCrs(std::string_view text);

/// A local (engineering) system, which has units but is not tied to the Earth.
struct LocalGrid {
    /// Metres in one unit of x and y.
    double unitM = 1;
    VerticalAxis vertical;
};
/// Empty for WKT of any other kind of system, and for other text.
std::optional<LocalGrid> parseLocalGrid(std::string_view text);

/// The same projection with x and y in another unit. Its false origin stays where it is on the ground.
Crs withUnit(const Crs& projected, double unitM);
/// The same projection on the EPSG registry's geographic system or datum of this code, if there is one.
std::optional<Crs> withDatum(const Crs& crs, int epsgCode);
/// The registry's entry for a system that came without its code.
std::optional<Crs> findRegistered(const Crs& crs);
/// Whether x and y mean the same in both.
bool sameHorizontal(const Crs& one, const Crs& other);

/// These read the EPSG registry, and are empty for a code of another kind.
std::optional<double> registeredLengthM(int epsgCode);
std::optional<double> registeredAngleDeg(int epsgCode);
VerticalAxis registeredVerticalAxis(int epsgCode);

/// "metres", "feet", "US survey feet" or "units of 0.2 m".
std::string unitName(double unitM);

}  // namespace geodrape
