#pragma once

#include "base/byte_source.hpp"
#include "base/progress.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape {

/// Whether a file that starts so is exactly as long as a binary STL header there would say.
bool isWholeBinaryStl(ByteSpan start, uint64_t fileBytes);

/// Text or binary, told by content. Corners at one position become one vertex. Throws InputError or Cancelled.
MeshData readStl(const ByteSource& file, Progress& progress);

}  // namespace geodrape
