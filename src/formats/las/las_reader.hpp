#pragma once

#include <memory>

#include "base/byte_source.hpp"
#include "formats/cloud_reader.hpp"

namespace geodrape {

/// Opens LAS or LAZ; a COPC file reads as the LAZ that it is. Reads no points yet. Throws InputError.
std::unique_ptr<CloudReader> openLas(std::shared_ptr<const ByteSource> source);

}  // namespace geodrape
