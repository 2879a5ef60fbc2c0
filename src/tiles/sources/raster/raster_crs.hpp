#pragma once

#include "geo/vertical_reference.hpp"
#include "tiles/sources/raster/raster_file.hpp"
#include "tiles/sources/source_spec.hpp"

namespace geodrape {

/// What a raster, its sidecar files and its settings say of its coordinates.
struct RasterCrs {
    Crs crs;
    /// Says where the system came from.
    std::string note;
    /// Whether the band's unit is only GDAL's reading of the GeoTIFF keys, which `crs` holds more exactly.
    bool bandUnitIsDerived = false;
};

/// `file` holds the raster's bytes. Throws InputError.
RasterCrs findRasterCrs(const RasterFile& raster, const ByteSource& file, const SourceSpec& spec);

/// What the values of a raster of heights mean, once the band's scale and offset are applied.
VerticalReference decideRasterHeights(const RasterCrs& crs, const RasterValues& values, const SourceSpec& spec);

}  // namespace geodrape
