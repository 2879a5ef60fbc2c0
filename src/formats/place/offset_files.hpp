#pragma once

#include <glm/vec3.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geo/wgs84.hpp"

namespace geodrape {

/// What a photogrammetry program left beside an export that it shifted towards zero.
struct SideFile {
    /// Completes "from ...": "OpenDroneMap's coords.txt".
    std::string source;
    /// Map position = vertex + offset.
    glm::dvec3 offset{0};
    /// For parseCrs(). May be empty.
    std::string crs;
    /// In place of a coordinate system: the positions are metres east, north and up of here.
    std::optional<Geodetic> origin;

    bool operator==(const SideFile&) const = default;
};

/// Each takes UTF-8, and gives nothing for a text of another kind.
std::optional<SideFile> parseOdmCoords(std::string_view text);
std::optional<SideFile> parsePix4dOffset(std::string_view text);
/// ContextCapture and Metashape.
std::optional<SideFile> parseModelMetadata(std::string_view text);

/// Looks where OpenDroneMap, Pix4D, ContextCapture and Metashape write, from the model's folder upwards.
/// Each file that is there but cannot be used adds a sentence to `faults`.
std::optional<SideFile> findSideFile(const std::string& modelPath, std::vector<std::string>& faults);
/// The text of the .prj file that goes with a model. Empty without one.
std::string findPrjText(const std::string& modelPath, std::vector<std::string>& faults);
/// Whether a file has the name of a side file, and so is no table of points.
bool hasSideFileName(const std::string& path);

/// The first 64 KiB of a file as UTF-8, which is all that any side file needs. Throws InputError.
std::string readSideText(const std::string& path);

}  // namespace geodrape
