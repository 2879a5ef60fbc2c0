#pragma once

#include <memory>

#include "base/byte_source.hpp"
#include "base/progress.hpp"
#include "formats/cloud_reader.hpp"
#include "formats/mesh/linked_files.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape::formats {

/// Whether a PLY file is a mesh rather than a cloud. Reads the header only. Throws InputError.
bool plyHasFaces(const ByteSource& source);

/// Throws InputError or Cancelled.
MeshData readPlyMesh(const ByteSource& file, const OpenLinkedFile& openLinked, Progress& progress);

/// Reads the vertices of a PLY file as a point cloud, in bounded memory. Throws InputError.
std::unique_ptr<CloudReader> openPlyCloud(std::shared_ptr<const ByteSource> source);

}  // namespace geodrape::formats
