#pragma once

#include "base/byte_source.hpp"
#include "base/progress.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape {

/// Text or binary, told by content. Corners at one position become one vertex. Throws InputError or Cancelled.
MeshData readStl(const ByteSource& file, Progress& progress);

}  // namespace geodrape
