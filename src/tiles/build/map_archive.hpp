#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "base/jobs.hpp"
#include "base/progress.hpp"
#include "geo/wgs84.hpp"
#include "tiles/build/archive.hpp"

namespace geodrape::tiles {

/// Where to write a map archive, and what it covers.
struct MapArchivePlan {
    std::filesystem::path path;
    std::optional<geo::GeoBox> area;
    /// The finest zoom to write. If empty, it is the finest zoom of any source.
    std::optional<int> maxZoom;
};

/// Composites maps, the first at the bottom, into a PMTiles archive of PNG tiles.
/// Throws InputError or Cancelled, and then leaves no file.
BuiltArchive buildMapArchive(std::span<const std::string> sources, const MapArchivePlan& plan, JobPool& workers,
                             net::Network& network, Progress& progress);

}  // namespace geodrape::tiles
