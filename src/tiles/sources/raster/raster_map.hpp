#pragma once

#include "tiles/sources/map_feed.hpp"
#include "tiles/sources/raster/raster_pixels.hpp"

namespace geodrape {

/// Returns a decoder that reprojects a GDAL raster into Web Mercator tiles. Throws InputError.
MapRecipe rasterRecipe(const SourceSpec& spec, OpenedRaster raster);

}  // namespace geodrape
