#pragma once

#include <glm/mat4x4.hpp>

#include "formats/mesh/gltf_document.hpp"

namespace geodrape::formats {

/// Maps the index of each mesh in the default scene to the transforms of all its instances. Throws InputError.
std::map<uint64_t, std::vector<glm::dmat4>> placeGltfMeshes(GltfDocument& document);

}  // namespace geodrape::formats
