#include "formats/mesh/gltf_primitive.hpp"

#include "formats/mesh/gltf_accessor.hpp"
#include "formats/mesh/numbering.hpp"
#include "formats/mesh/polygon_mesh.hpp"

namespace geodrape::formats {
namespace {

enum PrimitiveMode : uint64_t { Triangles = 4, Strip, Fan };

std::vector<uint32_t> readCorners(GltfDocument& document, const JsonValue& primitive, uint64_t vertexCount) {
    std::optional<GltfAccessor> indices;
    if (primitive["indices"]) indices.emplace(document, primitive["indices"]);
    const uint64_t count = indices ? indices->count() : vertexCount;
    requireMeshFits(std::max(count / 3, vertexCount), document.name());
    std::vector<uint32_t> corners(count);
    for (uint64_t at = 0; at < count; ++at) {
        const double vertex = indices ? (*indices)[at].x : static_cast<double>(at);
        if (!(vertex >= 0 && vertex < static_cast<double>(vertexCount))) {
            primitive.refuse("uses a vertex that it does not have");
        }
        corners[at] = static_cast<uint32_t>(vertex);
    }
    return corners;
}

std::vector<uint32_t> toTriangles(std::vector<uint32_t> corners, uint64_t mode) {
    if (mode == Triangles) {
        corners.resize(corners.size() / 3 * 3);
        return corners;
    }
    std::vector<uint32_t> indices;
    for (size_t last = 2; last < corners.size(); ++last) {
        uint32_t a = corners[mode == Fan ? 0 : last - 2];
        uint32_t b = corners[last - 1];
        if (mode == Strip && last % 2 == 1) std::swap(a, b);
        // Repeated vertices only stitch one strip to the next.
        if (a != b && a != corners[last] && b != corners[last]) indices.insert(indices.end(), {a, b, corners[last]});
    }
    return indices;
}

template <class Vector>
std::vector<Vector> gatherAttribute(GltfDocument& document, const JsonValue& attribute,
                                    const std::vector<uint32_t>& vertices) {
    std::vector<Vector> values;
    if (!attribute) return values;
    const GltfAccessor accessor(document, attribute);
    values.reserve(vertices.size());
    for (const uint32_t vertex : vertices) {
        if (vertex >= accessor.count()) attribute.refuse("is shorter than the positions");
        values.emplace_back(accessor[vertex]);
    }
    return values;
}

}  // namespace

GltfGeometry readGltfGeometry(GltfDocument& document, const JsonValue& primitive, const std::string& uvAttribute) {
    const JsonValue attributes = primitive["attributes"];
    const uint64_t mode = primitive["mode"].integerOr(Triangles);
    if (mode < Triangles || mode > Fan || !attributes["POSITION"]) return {};
    if (gltfExtension(primitive, "KHR_draco_mesh_compression"))
        return readDracoGeometry(document, primitive, uvAttribute);

    GltfGeometry geometry;
    const uint64_t vertexCount = GltfAccessor(document, attributes["POSITION"]).count();
    geometry.indices = toTriangles(readCorners(document, primitive, vertexCount), mode);
    // Many primitives may share one large array of vertices.
    Numbering<uint32_t> used;
    for (uint32_t& index : geometry.indices) index = used.numberOf(index);
    geometry.positions = gatherAttribute<glm::dvec3>(document, attributes["POSITION"], used.keys());
    geometry.colours = gatherAttribute<glm::vec3>(document, attributes["COLOR_0"], used.keys());
    if (!uvAttribute.empty()) geometry.uvs = gatherAttribute<glm::vec2>(document, attributes[uvAttribute], used.keys());
    return geometry;
}

}  // namespace geodrape::formats
