#pragma once

#include <filesystem>

#include "base/progress.hpp"
#include "terrain/terrain.hpp"
#include "tiles/build/archive.hpp"
#include "tiles/map_sources.hpp"

namespace geodrape::terrain {

/// The options for building a grid file (.gdgrid).
struct GridPlan {
    std::filesystem::path path;
    std::optional<geo::GeoBox> area;
    /// The finest cells are no wider than this. Empty to follow the sources' pixels, place by place.
    std::optional<double> cellM;
};

/// Fuses the terrain into a grid file. Throws InputError or Cancelled, and then leaves no file.
tiles::BuiltArchive buildGrid(const Terrain& terrain, const GridPlan& plan, const tiles::TileSourceContext& context,
                              Progress& progress);

}  // namespace geodrape::terrain
