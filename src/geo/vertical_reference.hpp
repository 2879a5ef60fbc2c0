#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "geo/crs_transform.hpp"
#include "geo/geoid.hpp"

namespace geodrape::geo {

/// Everything that states the unit and vertical datum of a file's z, whatever its format, in order of precedence.
struct VerticalEvidence {
    /// What the user specified.
    VerticalAxis given;
    /// What the label of the values says: the name of a table's column, or the metadata of a raster's band.
    VerticalAxis labelled;
    /// What the coordinate system or the GeoTIFF keys say.
    VerticalAxis declared;
    /// Metres in one unit of x and y; 1 if they are degrees. Empty if that is not known.
    std::optional<double> horizontalUnitM;
    /// Whether the file has a CRS. Without one, only the user can set the vertical datum.
    bool hasCrs = true;
};

/// The phrases and option names that notes and warnings use for one kind of file.
struct VerticalWording {
    /// Where the values' label was found, such as "by the header". It is worded to follow "z is in feet, ".
    std::string_view labelReason;
    /// The command-line options that override a guess.
    std::string_view unitOption;
    std::string_view seaOption;
    std::string_view ellipsoidOption;
};

/// The unit and vertical datum that were decided for a file's z.
struct VerticalReference {
    /// Metres in one unit of z; negative for depths.
    double unitM = 1;
    bool overEllipsoid = false;
    /// Whether the ellipsoid is that of the file's own datum, and not that of WGS84.
    bool ownEllipsoid = false;
    /// Sentences for the user: where each decision came from, and where the evidence disagrees.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
};

/// Decides from the evidence, and words its notes and warnings for the kind of file.
VerticalReference decideVertical(const VerticalEvidence& evidence, const VerticalWording& wording);

/// The part of a CRS's vertical axis that still holds when the user overrides the CRS: all of it, except for a unit
/// that only repeats that of x and y.
VerticalAxis verticalAfterCrsOverride(const Crs& crs);

/// Converts ellipsoidal heights to heights above sea level, by the EGM96 geoid. Thread-safe.
class SeaLevel {
public:
    /// `ownDatum` is the transform from the CRS whose ellipsoid the heights refer to, or null for WGS84's. Throws
    /// InputError where the geoid is not installed.
    explicit SeaLevel(std::shared_ptr<const CrsTransform> ownDatum) : ownDatum_(std::move(ownDatum)) {}

    /// The height of sea level above the ellipsoid. NaN for invalid coordinates.
    double overEllipsoidM(double latDeg, double lonDeg) const;
    /// A note for the user if the ellipsoid differs here from that of WGS84, or if the difference is unknown.
    std::optional<std::string> noteAt(double latDeg, double lonDeg) const;

private:
    Geoid geoid_;
    std::shared_ptr<const CrsTransform> ownDatum_;
};

}  // namespace geodrape::geo
