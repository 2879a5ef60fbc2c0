#pragma once

#include <filesystem>
#include <glm/vec3.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geo/wgs84.hpp"

namespace geodrape::formats {

/// The georeferencing from a sidecar file, which photogrammetry programs write when they shift an export towards zero.
struct OffsetSidecar {
    /// The sidecar's description for messages, worded to follow "from", such as "OpenDroneMap's coords.txt".
    std::string source;
    /// Adding this to a vertex gives its coordinates in the CRS.
    glm::dvec3 offset{0};
    /// The CRS as text for parseCrs(). May be empty.
    std::string crs;
    /// Set instead of `crs` if the positions are metres east, north and up of this point.
    std::optional<geo::Geodetic> origin;

    bool operator==(const OffsetSidecar&) const = default;
};

/// Each parser takes UTF-8, and returns nothing for text in another format.
std::optional<OffsetSidecar> parseOdmCoords(std::string_view text);
std::optional<OffsetSidecar> parsePix4dOffset(std::string_view text);
/// Parses the XML metadata of ContextCapture and Metashape.
std::optional<OffsetSidecar> parseModelMetadata(std::string_view text);

/// Searches where OpenDroneMap, Pix4D, ContextCapture and Metashape write their sidecars, from the model's folder
/// upwards. Each sidecar that exists but cannot be used adds a sentence to `warnings`.
std::optional<OffsetSidecar> findOffsetSidecar(const std::filesystem::path& modelPath,
                                               std::vector<std::string>& warnings);
/// The text of a model's .prj sidecar. Empty without one.
std::string findPrjText(const std::filesystem::path& modelPath, std::vector<std::string>& warnings);
/// Whether a file is named like a sidecar, and so is not a table of points.
bool hasSidecarName(const std::filesystem::path& path);

/// The first 64 KiB of a file as UTF-8, which is enough for any sidecar. Throws InputError.
std::string readSidecarText(const std::filesystem::path& path);

}  // namespace geodrape::formats
