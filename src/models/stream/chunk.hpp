#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <vector>

#include "formats/mesh_data.hpp"

namespace geodrape {

/// How a point looks. The shaders read it as two 32-bit words.
struct PointLook {
    static constexpr uint8_t withheldFlag = 1;
    /// The distance to its neighbours is the chunk's spacing times 2^((spacingCode - 128) / 8).
    static constexpr uint8_t evenSpacingCode = 128;

    std::array<uint8_t, 3> colour{};
    uint8_t classification = 0;
    uint16_t intensity = 0;
    uint8_t spacingCode = evenSpacingCode;
    uint8_t flags = 0;

    /// Withheld, or in one of the two classes for noise.
    bool isNoise() const { return (flags & withheldFlag) != 0 || classification == 7 || classification == 18; }
};
static_assert(sizeof(PointLook) == 8);

/// All of a chunk but its positions. A cloud's has `looks`; a mesh's has the rest, as MeshData describes them.
struct ChunkDress {
    std::vector<PointLook> looks;
    std::vector<Rgba> colours;
    std::vector<glm::vec2> uvs;
    std::vector<uint32_t> indices;
    std::vector<MeshPart> parts;
};

/// One node's points or triangles in the file's own coordinates.
struct FileChunk {
    std::vector<glm::dvec3> positions;
    ChunkDress dress;
    /// The typical distance between neighbouring points, in the tree's units. Zero for a mesh.
    double spacing = 0;
};

/// One node's points or triangles in model space (see Placement), ready to draw. It never changes.
struct Chunk {
    glm::dvec3 origin{0};
    /// From the origin.
    std::vector<glm::vec3> positions;
    ChunkDress dress;
    /// The typical distance between neighbouring points, in the units of model space.
    float spacing = 0;

    /// Without textures, which chunks share.
    size_t bytes() const;
};

}  // namespace geodrape
