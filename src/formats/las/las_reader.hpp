#pragma once

#include <memory>

#include "base/byte_source.hpp"
#include "formats/cloud_reader.hpp"

namespace geodrape::formats {

/// Opens a LAS or LAZ file; a COPC file is read as ordinary LAZ. Reads no points yet. Throws InputError.
std::unique_ptr<CloudReader> openLas(std::shared_ptr<const ByteSource> source);

}  // namespace geodrape::formats
