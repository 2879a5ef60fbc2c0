#pragma once

#include <memory>

#include "base/byte_source.hpp"
#include "formats/cloud_reader.hpp"

namespace geodrape {

/// Whether an OBJ file is a mesh rather than a cloud of vertices. Throws InputError.
bool objHasFaces(const ByteSource& source);

/// The vertices of an OBJ file, in bounded memory. Throws InputError.
std::unique_ptr<CloudReader> openObjCloud(std::shared_ptr<const ByteSource> source);

}  // namespace geodrape
