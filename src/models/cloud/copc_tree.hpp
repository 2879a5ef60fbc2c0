#pragma once

#include <memory>

#include "base/byte_source.hpp"
#include "models/cloud/cloud_index.hpp"

namespace geodrape {

/// Whether it is a Cloud Optimized Point Cloud that still has its octree. Throws InputError only if the read fails.
bool isCopc(const ByteSource& source);

/// Uses the file's own octree, so only its header and top nodes are read now. Throws InputError.
IndexedCloud openCopc(std::shared_ptr<const ByteSource> source, glm::dvec3 axisScale);

}  // namespace geodrape
