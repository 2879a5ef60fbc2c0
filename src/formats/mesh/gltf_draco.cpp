#include <draco/compression/decode.h>

#include <glm/vec4.hpp>

#include "formats/mesh/gltf_primitive.hpp"
#include "formats/mesh/polygon_mesh.hpp"

namespace geodrape::formats {
namespace {

std::unique_ptr<draco::Mesh> decodeDracoMesh(ByteSpan bytes, const JsonValue& compression) {
    draco::DecoderBuffer buffer;
    buffer.Init(asText(bytes).data(), bytes.size());
    try {
        auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
        if (decoded.ok()) return std::move(decoded).value();
    } catch (const std::exception&) {
        // Draco allocates by the counts in its stream.
        compression.refuse("is damaged, or too large for the memory");
    }
    compression.refuse("is damaged");
}

template <class Vector>
std::vector<Vector> readDracoAttribute(draco::Mesh& mesh, const JsonValue& primitive, const std::string& name) {
    const JsonValue id = gltfExtension(primitive, "KHR_draco_mesh_compression")["attributes"][name];
    if (!id) return {};
    const int32_t attributeIndex = mesh.GetAttributeIdByUniqueId(static_cast<uint32_t>(id.integer()));
    if (attributeIndex < 0) id.refuse("names an attribute that the Draco data does not have");
    draco::PointAttribute& attribute = *mesh.attribute(attributeIndex);
    // The glTF accessor, not the Draco data, says whether integers are normalised.
    const JsonValue accessor = primitive["attributes"][name];
    if (accessor) attribute.set_normalized(gltfItem(accessor, "accessors")["normalized"].isTrue());

    std::vector<Vector> values;
    values.reserve(mesh.num_points());
    for (draco::PointIndex point(0); point < mesh.num_points(); ++point) {
        glm::dvec4 value(0);
        const draco::AttributeValueIndex index = attribute.mapped_index(point);
        if (index.value() >= attribute.size() || !attribute.ConvertValue(index, 4, &value.x)) id.refuse("is damaged");
        values.emplace_back(value);
    }
    return values;
}

}  // namespace

GltfGeometry readDracoGeometry(GltfDocument& document, const JsonValue& primitive, const std::string& uvAttribute) {
    const JsonValue compression = gltfExtension(primitive, "KHR_draco_mesh_compression");
    const std::unique_ptr<draco::Mesh> mesh =
        decodeDracoMesh(document.view(gltfItem(compression["bufferView"], "bufferViews")), compression);
    requireMeshFits(std::max(mesh->num_points(), mesh->num_faces()), document.name());
    GltfGeometry geometry;
    geometry.positions = readDracoAttribute<glm::dvec3>(*mesh, primitive, "POSITION");
    geometry.colours = readDracoAttribute<glm::vec3>(*mesh, primitive, "COLOR_0");
    if (!uvAttribute.empty()) geometry.uvs = readDracoAttribute<glm::vec2>(*mesh, primitive, uvAttribute);
    geometry.indices.reserve(size_t{3} * mesh->num_faces());
    for (draco::FaceIndex face(0); face < mesh->num_faces(); ++face) {
        for (const draco::PointIndex& point : mesh->face(face)) {
            if (point.value() >= geometry.positions.size()) compression.refuse("uses a vertex that it does not have");
            geometry.indices.push_back(point.value());
        }
    }
    return geometry;
}

}  // namespace geodrape::formats
