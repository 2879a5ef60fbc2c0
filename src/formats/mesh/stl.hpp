#pragma once

#include "base/byte_source.hpp"
#include "base/progress.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape::formats {

/// Whether the file's size matches the triangle count that `start` holds if it is read as a binary STL header.
bool isWholeBinaryStl(ByteSpan start, uint64_t fileBytes);

/// Reads text or binary STL, detected by content. Corners at the same position are welded into one vertex. Throws
/// InputError or Cancelled.
MeshData readStl(const ByteSource& file, Progress& progress);

}  // namespace geodrape::formats
