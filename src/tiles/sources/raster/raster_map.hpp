#pragma once

#include "tiles/sources/map_feed.hpp"
#include "tiles/sources/raster/raster_pixels.hpp"

namespace geodrape {

/// Warps a raster that GDAL reads into tiles. Throws InputError.
MapRecipe rasterRecipe(const SourceSpec& spec, OpenedRaster raster);

}  // namespace geodrape
