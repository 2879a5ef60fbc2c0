#include "models/mesh/mesh_patch.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <glm/common.hpp>
#include <map>

#include "formats/mesh/numbering.hpp"

namespace geodrape {
namespace {

Rgba tinted(Rgba colour, const uint8_t* tint) {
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

Rgba bakedColour(MeshPatch::Vertex vertex, const MeshStock& stock) {
    const Material& material = stock.materials[vertex.material];
    Rgba colour = material.colour;
    if (!stock.colours.empty()) colour = tinted(colour, stock.colours[vertex.index].data());
    if (!stock.isTextured(vertex.material)) return colour;
    const Image& texture = *material.texture;
    const glm::vec2 uv = stock.uvs[vertex.index];
    return tinted(colour, texture.pixel(texelAt(uv.x, texture.width), texelAt(uv.y, texture.height)));
}

}  // namespace

FileChunk toChunk(const MeshPatch& patch, const MeshStock& stock) {
    std::map<uint32_t, std::vector<uint32_t>> byMaterial;
    for (auto first = patch.indices.begin(); first != patch.indices.end(); first += 3) {
        std::vector<uint32_t>& indices = byMaterial[patch.baked ? 0 : patch.vertices[*first].material];
        indices.insert(indices.end(), first, first + 3);
    }

    FileChunk chunk;
    ChunkDress& dress = chunk.dress;
    Numbering<uint32_t> byFirstUse;
    dress.indices.reserve(patch.indices.size());
    for (auto& [material, indices] : byMaterial) {
        meshopt_optimizeVertexCache(indices.data(), indices.data(), indices.size(), patch.vertices.size());
        dress.parts.push_back({static_cast<uint32_t>(dress.indices.size()), static_cast<uint32_t>(indices.size()),
                               patch.baked ? Material() : stock.materials[material]});
        for (const uint32_t index : indices) dress.indices.push_back(byFirstUse.numberOf(index));
    }
    for (const uint32_t index : byFirstUse.keys()) {
        const MeshPatch::Vertex vertex = patch.vertices[index];
        chunk.positions.push_back(stock.positions[vertex.index]);
        if (patch.baked) {
            dress.colours.push_back(bakedColour(vertex, stock));
            continue;
        }
        if (!stock.colours.empty()) dress.colours.push_back(stock.colours[vertex.index]);
        if (!stock.uvs.empty()) dress.uvs.push_back(stock.uvs[vertex.index]);
    }
    return chunk;
}

}  // namespace geodrape
