#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/cloud_reader.hpp"
#include "formats/place/offset_files.hpp"
#include "geo/crs.hpp"
#include "models/place/placement.hpp"

namespace geodrape {

/// A coordinate system that some record gives for a file. A file may have several, and they may be wrong.
struct CrsClaim {
    Crs crs;
    /// Completes "from ...": "the file's GeoTIFF keys".
    std::string source;
    /// Sentences with no full stop: what had to be mended or guessed to read the record.
    std::vector<std::string> notes;
};

/// What a file and its side files say of its place, as they say it. Reading it takes PROJ, and so waits until needed.
struct PlaceEvidence {
    CrsRecords records;
    /// The text of the .prj file beside it.
    std::string prj;
    std::optional<SideFile> side;
    bool yUp = false;
    std::optional<glm::dvec3> rtcCentre;
    /// Sentences on side files that could not be used.
    std::vector<std::string> sideFaults;

    /// With the side files of a local path.
    static PlaceEvidence gather(const std::string& file, CrsRecords records);

    /// Offers the claims to `accept`, the most trusted first, until it takes one, which is returned.
    /// A record that cannot be used adds a sentence to `faults`.
    std::optional<CrsClaim> findClaim(const std::function<bool(const CrsClaim&)>& accept,
                                      std::vector<std::string>& faults) const;
    std::optional<CrsClaim> firstClaim() const;
    /// The units of a file that is in a local grid: from its WKT or .prj file, or else from a lone unit key.
    std::optional<LocalGrid> localGrid() const;
    /// From the GeoTIFF keys, which may speak of z even where they do not of x and y.
    VerticalAxis keyedVertical() const;
    /// OpenDroneMap puts a UTM easting and northing into CESIUM_RTC, and leaves z up.
    bool hasOdmCentre() const;
    UpAxis upAxis() const { return yUp && !hasOdmCentre() ? UpAxis::Y : UpAxis::Z; }

    bool operator==(const PlaceEvidence&) const = default;
};

/// The text of `--crs`: the option itself, or the content of the file that it names. Throws InputError.
std::string crsOptionText(const std::string& option);
/// Throws InputError.
Crs parseCrsOption(const std::string& option);

}  // namespace geodrape
