#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geo/wgs84.hpp"

namespace geodrape {

class Network;
class PmtilesWriter;

struct BuiltArchive {
    /// As in "340 tiles to zoom 17".
    std::string content;
    uint64_t bytes = 0;
};

/// The ground that an archive is to cover, and whom it credits. Everything throws InputError, which names the archive.
class ArchiveCover {
public:
    ArchiveCover(std::string path, const std::optional<GeoBox>& area) : path_(std::move(path)), area_(area) {}

    /// Returns whether any of the source lies in the area.
    bool add(const GeoBox& bounds, const std::string& credit);
    const std::vector<GeoBox>& boxes() const { return boxes_; }
    /// `option` is the one that makes an archive coarser.
    void requireAtMostTheLimit(double tiles, std::string_view option) const;
    /// Returns the file's size.
    uint64_t finish(PmtilesWriter& writer, std::string_view moreJson) const;

private:
    std::string path_;
    std::optional<GeoBox> area_;
    std::vector<GeoBox> boxes_;
    std::vector<std::string> credits_;
};

/// Throws InputError if the source's tiles come from OpenStreetMap's servers, whose terms forbid archives of them.
void refuseToHarvest(const std::string& source, Network& network);

}  // namespace geodrape
