#pragma once

#include <memory>

#include "base/byte_source.hpp"
#include "models/cloud/cloud_index.hpp"

namespace geodrape::models {

/// Whether the file is a Cloud Optimized Point Cloud (COPC) that still has its octree.
/// Throws InputError only if the read fails.
bool isCopc(const ByteSource& source);

/// Opens a COPC file with its own octree as the LOD tree, so only the header and top nodes are read now.
/// Throws InputError.
IndexedCloud openCopc(std::shared_ptr<const ByteSource> source, glm::dvec3 axisScale);

}  // namespace geodrape::models
