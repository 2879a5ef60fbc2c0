#pragma once

#include <memory>
#include <string_view>

#include "base/byte_source.hpp"
#include "formats/cloud_reader.hpp"

namespace geodrape::formats {

/// Opens a table of points (XYZ, PTS, CSV, TXT) by its first lines. `columns` is the `--columns` option, or empty.
/// Throws InputError, or UsageError for a malformed option.
std::unique_ptr<CloudReader> openTable(std::shared_ptr<const ByteSource> source, std::string_view columns);

}  // namespace geodrape::formats
