#pragma once

#include "base/byte_source.hpp"
#include "tiles/sources/map_feed.hpp"
#include "tiles/sources/source_spec.hpp"

namespace geodrape {

/// Warps a raster that GDAL reads into tiles. `file` is what spec.location names. Throws InputError.
MapRecipe rasterRecipe(const SourceSpec& spec, std::shared_ptr<const ByteSource> file, Network& network);

}  // namespace geodrape
