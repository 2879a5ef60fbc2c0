#pragma once

#include <optional>
#include <span>

#include "base/jobs.hpp"
#include "base/progress.hpp"
#include "geo/wgs84.hpp"
#include "tiles/build/archive.hpp"

namespace geodrape {

struct MapArchivePlan {
    std::string path;
    std::optional<GeoBox> area;
    /// Empty for the finest that any source has.
    std::optional<int> maxZoom;
};

/// Stacks maps, the first lowest, into PMTiles of PNG. Throws InputError or Cancelled, and then leaves no file.
BuiltArchive buildMapArchive(std::span<const std::string> sources, const MapArchivePlan& plan, JobPool& workers,
                             Network& network, Progress& progress);

}  // namespace geodrape
