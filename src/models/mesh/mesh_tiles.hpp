#pragma once

#include <string>
#include <vector>

#include "formats/mesh/texture_set.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape::models {

/// Reads one or more files as one mesh, shrinking textures until together they fit `limits`.
/// Throws InputError or Cancelled.
formats::MeshData readMeshTiles(const std::vector<std::string>& files, Progress& progress,
                                const formats::TextureLimits& limits = {});

}  // namespace geodrape::models
