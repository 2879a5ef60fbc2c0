#pragma once

#include "base/progress.hpp"
#include "formats/mesh/linked_files.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape::formats {

/// Reads the default scene of a glTF 2 or GLB file, detected by content. Throws InputError or Cancelled.
MeshData readGltf(const ByteSource& file, const OpenLinkedFile& openLinked, Progress& progress);

}  // namespace geodrape::formats
