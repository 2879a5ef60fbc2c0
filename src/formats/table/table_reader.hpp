#pragma once

#include <memory>
#include <string_view>

#include "base/byte_source.hpp"
#include "formats/cloud_reader.hpp"

namespace geodrape {

/// What a table's header gives as CloudHeader::crs when its columns are named latitude and longitude.
constexpr std::string_view assumedDegreesCrs = "EPSG:4326";

/// Opens a table of points (XYZ, PTS, CSV, TXT) by its first lines. `columns` is the `--columns` option, or empty.
/// Throws InputError, or UsageError for a malformed option.
std::unique_ptr<CloudReader> openTable(std::shared_ptr<const ByteSource> source, std::string_view columns);

}  // namespace geodrape
