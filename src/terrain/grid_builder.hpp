#pragma once

#include <filesystem>

#include "base/progress.hpp"
#include "terrain/terrain.hpp"
#include "tiles/build/archive.hpp"
#include "tiles/map_sources.hpp"

namespace geodrape::terrain {

/// The options for building a height grid file (.gdgrid), which stores terrain on the cube-sphere.
struct GridPlan {
    std::filesystem::path path;
    std::optional<geo::GeoBox> area;
    /// The finest cells are no wider than this. If empty, the cell size follows the sources' resolution at each place.
    std::optional<double> cellM;
};

/// Merges the terrain's sources into a grid file. Throws InputError or Cancelled, and then leaves no file.
tiles::BuiltArchive buildGrid(const Terrain& terrain, const GridPlan& plan, const tiles::TileSourceContext& context,
                              Progress& progress);

}  // namespace geodrape::terrain
