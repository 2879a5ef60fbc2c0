#pragma once

#include <glm/mat4x4.hpp>

#include "formats/mesh/gltf_document.hpp"

namespace geodrape {

/// For each mesh of the default scene, by its index, the transform of each time that it appears. Throws InputError.
std::map<uint64_t, std::vector<glm::dmat4>> placeGltfMeshes(GltfDocument& document);

}  // namespace geodrape
