#pragma once

#include "models/chunk.hpp"

namespace geodrape {

/// What all levels of a mesh share. No level makes new vertices, so a level costs little more than its indices.
struct MeshStock {
    std::vector<glm::dvec3> positions;
    std::vector<Rgba> colours;
    std::vector<glm::vec2> uvs;
    /// Distinct.
    std::vector<Material> materials;
    glm::dvec3 axisScale{1};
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
};

/// In an order that draws fast, with one part for each material.
FileChunk toChunk(const MeshPatch& patch, const MeshStock& stock);

}  // namespace geodrape
