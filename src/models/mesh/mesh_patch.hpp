#pragma once

#include "models/stream/chunk.hpp"

namespace geodrape::models {

/// The vertices and materials that all LODs of a mesh share. No LOD adds vertices, so each costs little more than its
/// indices.
struct SharedMeshData {
    std::vector<glm::dvec3> positions;
    std::vector<formats::Rgba> colours;
    std::vector<glm::vec2> uvs;
    /// The distinct materials.
    std::vector<formats::Material> materials;
    /// The factors that bring the file's axes to one unit; see ChunkTree::axisScale.
    glm::dvec3 axisScale{1};

    bool isTextured(uint32_t material) const { return materials[material].texture && !uvs.empty(); }
};

/// The triangles of one LOD node.
struct MeshPatch {
    struct Vertex {
        /// `index` and `material` are indices into SharedMeshData.
        uint32_t index = 0;
        uint32_t material = 0;
    };

    std::vector<Vertex> vertices;
    /// Indices into `vertices`, three a triangle.
    std::vector<uint32_t> indices;
    /// Whether textures and materials are baked into vertex colours, so that triangles may span texture seams.
    bool baked = false;

    size_t triangleCount() const { return indices.size() / 3; }
    std::array<glm::dvec3, 3> corners(size_t triangle, const SharedMeshData& shared) const {
        const auto corner = [&](size_t i) { return shared.positions[vertices[indices[3 * triangle + i]].index]; };
        return {corner(0), corner(1), corner(2)};
    }
};

/// Converts a patch to a chunk with one part for each material, ordered for the GPU's vertex cache.
FileChunk toChunk(const MeshPatch& patch, const SharedMeshData& shared);

}  // namespace geodrape::models
