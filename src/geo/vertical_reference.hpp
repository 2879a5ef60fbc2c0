#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "geo/crs_transform.hpp"
#include "geo/geoid.hpp"

namespace geodrape {

/// All that is known of a file's z, whatever its format, in order of precedence.
struct VerticalEvidence {
    /// What the user has said.
    VerticalAxis given;
    /// What the label of the values says: the name of a table's column, or the metadata of a raster's band.
    VerticalAxis labelled;
    /// What the coordinate system or the GeoTIFF keys say.
    VerticalAxis declared;
    /// Metres in one unit of x and y; 1 if they are degrees. Empty if that is not known.
    std::optional<double> flatUnitM;
    /// Without a coordinate system, the vertical datum is only what the user says.
    bool hasCrs = true;
};

/// The words in which a kind of file is told of.
struct VerticalWording {
    /// Completes "z is in feet, ...": "by the header".
    std::string_view labelReason;
    /// The options that override a guess.
    std::string_view unitOption;
    std::string_view seaOption;
    std::string_view ellipsoidOption;
};

/// What z means.
struct VerticalReference {
    /// Negative for depths.
    double unitM = 1;
    bool overEllipsoid = false;
    /// As in VerticalAxis.
    bool ownEllipsoid = false;
    /// Sentences for the user: where each decision came from, and where the evidence disagrees.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
};

VerticalReference decideVertical(const VerticalEvidence& evidence, const VerticalWording& wording);

/// What a file's system says of z still holds under another system, but for a unit that only repeats that of x and y.
VerticalAxis lastingVertical(const Crs& crs);

/// Brings heights over an ellipsoid to sea level. Thread-safe.
class SeaLevel {
public:
    /// `ownDatum` is null for the ellipsoid of WGS84. Throws InputError where the geoid is not installed.
    explicit SeaLevel(std::shared_ptr<const CrsTransform> ownDatum) : ownDatum_(std::move(ownDatum)) {}

    /// How far the sea stands over the ellipsoid. NaN where there is no such place.
    double overEllipsoidM(double latDeg, double lonDeg) const;
    /// A sentence for the user, if the ellipsoid is not that of WGS84 at this place or may not be.
    std::optional<std::string> noteAt(double latDeg, double lonDeg) const;

private:
    Geoid geoid_;
    std::shared_ptr<const CrsTransform> ownDatum_;
};

}  // namespace geodrape
