#include "models/mesh/mesh_patch.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <glm/common.hpp>
#include <map>

#include "formats/mesh/numbering.hpp"

namespace geodrape::models {
namespace {

formats::Rgba tinted(formats::Rgba colour, const uint8_t* tint) {
    for (size_t channel = 0; channel < colour.size(); ++channel) {
        colour[channel] = static_cast<uint8_t>((colour[channel] * tint[channel] + 127) / 255);
    }
    return colour;
}

/// Textures repeat, but a coordinate of exactly 1 is their far edge.
int texelAt(float coordinate, int sidePx) {
    const float share = coordinate == 1 ? 1 : glm::fract(coordinate);
    return std::clamp(static_cast<int>(share * static_cast<float>(sidePx)), 0, sidePx - 1);
}

formats::Rgba bakedColour(MeshPatch::Vertex vertex, const SharedMeshData& shared) {
    const formats::Material& material = shared.materials[vertex.material];
    formats::Rgba colour = material.colour;
    if (!shared.colours.empty()) colour = tinted(colour, shared.colours[vertex.index].data());
    if (!shared.isTextured(vertex.material)) return colour;
    const formats::Image& texture = *material.texture;
    const glm::vec2 uv = shared.uvs[vertex.index];
    return tinted(colour, texture.pixel(texelAt(uv.x, texture.width), texelAt(uv.y, texture.height)));
}

}  // namespace

FileChunk toChunk(const MeshPatch& patch, const SharedMeshData& shared) {
    std::map<uint32_t, std::vector<uint32_t>> byMaterial;
    for (auto first = patch.indices.begin(); first != patch.indices.end(); first += 3) {
        std::vector<uint32_t>& indices = byMaterial[patch.baked ? 0 : patch.vertices[*first].material];
        indices.insert(indices.end(), first, first + 3);
    }

    FileChunk chunk;
    VertexAttributes& attributes = chunk.attributes;
    formats::Numbering<uint32_t> byFirstUse;
    attributes.indices.reserve(patch.indices.size());
    for (auto& [material, indices] : byMaterial) {
        meshopt_optimizeVertexCache(indices.data(), indices.data(), indices.size(), patch.vertices.size());
        attributes.parts.push_back({static_cast<uint32_t>(attributes.indices.size()),
                                    static_cast<uint32_t>(indices.size()),
                                    patch.baked ? formats::Material() : shared.materials[material]});
        for (const uint32_t index : indices) attributes.indices.push_back(byFirstUse.numberOf(index));
    }
    for (const uint32_t index : byFirstUse.keys()) {
        const MeshPatch::Vertex vertex = patch.vertices[index];
        chunk.positions.push_back(shared.positions[vertex.index]);
        if (patch.baked) {
            attributes.colours.push_back(bakedColour(vertex, shared));
            continue;
        }
        if (!shared.colours.empty()) attributes.colours.push_back(shared.colours[vertex.index]);
        if (!shared.uvs.empty()) attributes.uvs.push_back(shared.uvs[vertex.index]);
    }
    return chunk;
}

}  // namespace geodrape::models
