#pragma once

#include "render/chunk_uniforms.hpp"
#include "render/programs.hpp"
#include "render/shared_cache.hpp"

namespace geodrape {

/// Draws the meshes into the G-buffer.
class MeshPass {
public:
    /// Binds the result for the drape, and returns the number of draw calls.
    int draw(const Frame& frame);
    /// Reads a rectangle of the last frame's depth, in rows from the bottom. Does nothing if that frame had no mesh.
    void readDepth(const glm::ivec2& cornerPx, const glm::ivec2& sizePx, std::span<float> depths) const;

private:
    struct Buffers {
        explicit Buffers(const Chunk& chunk);

        GlBuffer positions;
        GlBuffer colours;
        GlBuffer uvs;
        GlBuffer indices;
        GlVertexArray vertices = makeVertexArray();
    };

    struct Picture {
        explicit Picture(const Image& image);

        GlTexture texture;
    };

    ProgramVariants program_{"mesh.vert", "mesh.frag"};
    RenderTarget target_;
    ChunkUniformBuffer uniforms_;
    SharedCache<Chunk, Buffers> chunks_;
    SharedCache<Image, Picture> pictures_;
};

}  // namespace geodrape
