#pragma once

#include "models/stream/chunk.hpp"

namespace geodrape {

/// What all levels of a mesh share. No level makes new vertices, so a level costs little more than its indices.
struct MeshStock {
    std::vector<glm::dvec3> positions;
    std::vector<Rgba> colours;
    std::vector<glm::vec2> uvs;
    /// Distinct.
    std::vector<Material> materials;
    glm::dvec3 axisScale{1};

    bool isTextured(uint32_t material) const { return materials[material].texture && !uvs.empty(); }
};

/// The triangles of one node.
struct MeshPatch {
    struct Vertex {
        /// In the stock, as is `material`.
        uint32_t index = 0;
        uint32_t material = 0;
    };

    std::vector<Vertex> vertices;
    /// Into `vertices`.
    std::vector<uint32_t> indices;
    /// Triangles may span texture seams and materials, so the patch shows one colour for each vertex in their place.
    bool baked = false;

    size_t triangleCount() const { return indices.size() / 3; }
    std::array<glm::dvec3, 3> corners(size_t triangle, const MeshStock& stock) const {
        const auto corner = [&](size_t i) { return stock.positions[vertices[indices[3 * triangle + i]].index]; };
        return {corner(0), corner(1), corner(2)};
    }
};

/// In an order that draws fast, with one part for each material.
FileChunk toChunk(const MeshPatch& patch, const MeshStock& stock);

}  // namespace geodrape
