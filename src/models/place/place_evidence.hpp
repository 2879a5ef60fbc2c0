#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/cloud_reader.hpp"
#include "formats/place/offset_files.hpp"
#include "geo/crs.hpp"
#include "models/place/placement.hpp"

namespace geodrape::models {

/// A coordinate system that some record gives for a file. A file may have several, and they may be wrong.
struct CrsClaim {
    geo::Crs crs;
    /// Where it was found, worded to follow "from", as in "the file's GeoTIFF keys".
    std::string source;
    /// What had to be repaired or guessed to read the record, as sentences with no full stop.
    std::vector<std::string> notes;
};

/// The raw georeferencing of a file and its sidecars: WKT, GeoTIFF keys, .prj text and offsets.
/// Parsing it needs PROJ, so that is put off until a method is called.
struct PlaceEvidence {
    formats::CrsRecords records;
    /// The text of the .prj sidecar.
    std::string prj;
    /// The offset sidecar that photogrammetry programs write.
    std::optional<formats::OffsetSidecar> sidecar;
    /// Whether the format's convention is y up, and glTF's CESIUM_RTC centre.
    bool yUp = false;
    std::optional<glm::dvec3> rtcCentre;
    /// Warnings about sidecars that could not be used.
    std::vector<std::string> sidecarWarnings;

    /// Combines the file's own records with its sidecars, which are read only for a local path.
    static PlaceEvidence gather(const std::string& file, formats::CrsRecords records);

    /// Offers the claims to `accept`, the most trusted first, until it takes one, which is returned.
    /// A record that cannot be used adds a sentence to `faults`.
    std::optional<CrsClaim> findClaim(const std::function<bool(const CrsClaim&)>& accept,
                                      std::vector<std::string>& faults) const;
    std::optional<CrsClaim> firstClaim() const;
    /// The units of a file that is in a local (engineering) CRS: from its WKT or .prj file, or else from a lone GeoTIFF
    /// unit key.
    std::optional<geo::LocalGrid> localGrid() const;
    /// The vertical datum and unit in the GeoTIFF keys, which may be given even without a horizontal system.
    geo::VerticalAxis keyedVertical() const;
    /// Whether the file is from OpenDroneMap, which puts a UTM easting and northing into CESIUM_RTC, and leaves z up.
    bool hasOdmCentre() const;
    UpAxis upAxis() const { return yUp && !hasOdmCentre() ? UpAxis::Y : UpAxis::Z; }

    bool operator==(const PlaceEvidence&) const = default;
};

/// The text of `--crs`: the option itself, or the content of the file that it names. Throws InputError.
std::string crsOptionText(const std::string& option);
/// Parses the value of `--crs`. Throws InputError.
geo::Crs parseCrsOption(const std::string& option);

}  // namespace geodrape::models
