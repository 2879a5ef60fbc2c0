#pragma once

#include <memory>

#include "base/byte_source.hpp"
#include "base/progress.hpp"
#include "formats/cloud_reader.hpp"
#include "formats/mesh/linked_files.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape::formats {

/// Whether an OBJ file is a mesh rather than a cloud of vertices. Throws InputError.
bool objHasFaces(const ByteSource& source);

/// Throws InputError or Cancelled.
MeshData readObjMesh(const ByteSource& file, const OpenLinkedFile& openLinked, Progress& progress);

/// Reads the vertices of an OBJ file as a point cloud, in bounded memory. Throws InputError.
std::unique_ptr<CloudReader> openObjCloud(std::shared_ptr<const ByteSource> source);

}  // namespace geodrape::formats
