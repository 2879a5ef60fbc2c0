#pragma once

#include "geo/vertical_reference.hpp"
#include "tiles/sources/raster/raster_file.hpp"
#include "tiles/sources/source_spec.hpp"

namespace geodrape::tiles {

/// A raster's coordinate system, from the raster itself, its sidecars or its settings.
struct RasterCrs {
    geo::Crs crs;
    /// A sentence for the user on where the system came from.
    std::string note;
    /// Whether the band's unit is only GDAL's reading of the GeoTIFF keys, which `crs` holds more exactly.
    bool bandUnitIsDerived = false;
};

/// `file` holds the raster's bytes. Throws InputError.
RasterCrs findRasterCrs(const RasterFile& raster, const ByteSource& file, const SourceSpec& spec);

/// The vertical datum and unit of a DEM's values, once the band's scale and offset are applied.
geo::VerticalReference decideRasterHeights(const RasterCrs& crs, const RasterValues& values, const SourceSpec& spec);

}  // namespace geodrape::tiles
