#pragma once

#include <filesystem>
#include <string>

#include "base/progress.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape::formats {

/// The fraction of the progress bar that reading a mesh covers. Building its levels of detail (LODs) covers the rest.
constexpr double meshReadingFraction = 0.4;

/// Reads an OBJ, PLY, STL, glTF or GLB file, with the materials and textures beside it. The result has at least one
/// triangle. Throws InputError or Cancelled.
MeshData readMesh(const std::filesystem::path& path, Progress& progress);

}  // namespace geodrape::formats
