#pragma once

#include <memory>

#include "base/byte_source.hpp"
#include "formats/cloud_reader.hpp"

namespace geodrape {

/// Whether a PLY file is a mesh rather than a cloud. Reads the header only. Throws InputError.
bool plyHasFaces(const ByteSource& source);

/// The vertices of a PLY file, in bounded memory. Throws InputError.
std::unique_ptr<CloudReader> openPlyCloud(std::shared_ptr<const ByteSource> source);

}  // namespace geodrape
