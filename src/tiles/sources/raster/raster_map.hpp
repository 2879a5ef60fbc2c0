#pragma once

#include "tiles/sources/map_decoder.hpp"
#include "tiles/sources/raster/raster_pixels.hpp"

namespace geodrape::tiles {

/// Returns a decoder that reprojects a GDAL raster into Web Mercator tiles. Throws InputError.
MapDecoder rasterDecoder(const SourceSpec& spec, OpenedRaster raster);

}  // namespace geodrape::tiles
