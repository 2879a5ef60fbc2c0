#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "formats/mesh/gltf_document.hpp"

namespace geodrape::formats {

/// The triangles of a glTF primitive, before any node transform.
struct GltfGeometry {
    std::vector<glm::dvec3> positions;
    /// Linear RGB. Colours and UVs each have one entry per vertex, or are empty.
    std::vector<glm::vec3> colours;
    std::vector<glm::vec2> uvs;
    /// Three per triangle, all in range.
    std::vector<uint32_t> indices;
};

/// Reads a primitive; the result is empty for points and lines. `uvAttribute` is a name such as "TEXCOORD_0", or empty
/// for none. Throws InputError.
GltfGeometry readGltfGeometry(GltfDocument& document, const JsonValue& primitive, const std::string& uvAttribute);

/// Like readGltfGeometry(), for a primitive with KHR_draco_mesh_compression.
GltfGeometry readDracoGeometry(GltfDocument& document, const JsonValue& primitive, const std::string& uvAttribute);

}  // namespace geodrape::formats
