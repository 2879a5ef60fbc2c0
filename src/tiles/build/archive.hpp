#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "geo/wgs84.hpp"

namespace geodrape::net {
class Network;
}  // namespace geodrape::net

namespace geodrape::formats {
class PmtilesWriter;
}  // namespace geodrape::formats

namespace geodrape::tiles {

/// A summary of a finished tile archive, for the user.
struct BuiltArchive {
    /// A description such as "340 tiles to zoom 17".
    std::string content;
    uint64_t bytes = 0;
};

/// Collects the area and attributions of a PMTiles archive that is being built.
/// Methods throw InputError, which names the archive.
class ArchiveCoverage {
public:
    ArchiveCoverage(std::filesystem::path path, const std::optional<geo::GeoBox>& area)
        : path_(std::move(path)), area_(area) {}

    /// Records a source's bounds and attribution. Returns whether any of the source lies in the area.
    bool add(const geo::GeoBox& bounds, const std::string& credit);
    const std::vector<geo::GeoBox>& boxes() const { return boxes_; }
    /// Throws if the archive would have too many tiles. The message suggests `option`, the flag that makes it coarser.
    void requireWithinTileLimit(double tiles, std::string_view option) const;
    /// Writes the metadata, completes the archive and returns its size in bytes.
    uint64_t finish(formats::PmtilesWriter& writer, std::string_view moreJson) const;

private:
    std::filesystem::path path_;
    std::optional<geo::GeoBox> area_;
    std::vector<geo::GeoBox> boxes_;
    std::vector<std::string> credits_;
};

/// Throws InputError if the source's tiles come from OpenStreetMap's servers, whose terms forbid archives of them.
void refuseBulkDownload(const std::string& source, net::Network& network);

}  // namespace geodrape::tiles
