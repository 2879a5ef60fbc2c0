#pragma once

#include "base/byte_source.hpp"
#include "formats/cloud_reader.hpp"

namespace geodrape::formats {

/// The tags of a TIFF or BigTIFF file's first image that describe its heights. They are read here because GDAL drops a
/// vertical unit key that differs from the vertical CRS's unit, and all vertical keys of GeoTIFF 1.0.
struct TiffTags {
    /// Only the key directory is filled in.
    CrsRecords crs;
    /// Whether GDAL's metadata tag gives a band a unit. Otherwise GDAL derives one from the keys.
    bool hasBandUnit = false;
};

/// Empty for a file of another format, and for tags that lie outside the file. Throws InputError if a read fails.
TiffTags readTiffTags(const ByteSource& file);

}  // namespace geodrape::formats
