#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <vector>

#include "formats/mesh_data.hpp"

namespace geodrape::models {

/// Everything about a lidar point but its position. The shaders read it as two 32-bit words.
struct PointAttributes {
    static constexpr uint8_t withheldFlag = 1;
    /// The spacingCode of a point with the chunk's typical spacing. A point's distance to its neighbours is the chunk's
    /// spacing times 2^((spacingCode - 128) / 8).
    static constexpr uint8_t evenSpacingCode = 128;

    std::array<uint8_t, 3> colour{};
    uint8_t classification = 0;
    uint16_t intensity = 0;
    uint8_t spacingCode = evenSpacingCode;
    uint8_t flags = 0;

    /// Whether the point is withheld, or in ASPRS class 7 (low noise) or 18 (high noise).
    bool isNoise() const { return (flags & withheldFlag) != 0 || classification == 7 || classification == 18; }
};
static_assert(sizeof(PointAttributes) == 8);

/// Everything in a chunk (the content of one LOD node) but its positions. A cloud fills `points`; a mesh fills the
/// rest, as MeshData describes them.
struct VertexAttributes {
    std::vector<PointAttributes> points;
    std::vector<formats::Rgba> colours;
    std::vector<glm::vec2> uvs;
    std::vector<uint32_t> indices;
    std::vector<formats::MeshPart> parts;
};

/// The content of one LOD node, points or triangles, in the file's own coordinates.
struct FileChunk {
    std::vector<glm::dvec3> positions;
    VertexAttributes attributes;
    /// The typical distance between neighbouring points, in file units times ChunkTree::axisScale. Zero for a mesh.
    double spacing = 0;
};

/// The content of one LOD node in model space (see Placement), ready to draw. It never changes.
struct Chunk {
    glm::dvec3 origin{0};
    /// Relative to `origin`, so that floats are precise enough.
    std::vector<glm::vec3> positions;
    VertexAttributes attributes;
    /// The typical distance between neighbouring points, in the units of model space.
    float spacing = 0;

    /// The memory used, not counting textures, which chunks share.
    size_t bytes() const;
};

}  // namespace geodrape::models
