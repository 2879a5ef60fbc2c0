#pragma once

#include <string>
#include <vector>

#include "formats/mesh/texture_set.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape {

/// Reads one or more files as one mesh, shrinking textures until together they fit `limits`.
/// Throws InputError or Cancelled.
MeshData readMeshTiles(const std::vector<std::string>& files, Progress& progress, const TextureLimits& limits = {});

}  // namespace geodrape
