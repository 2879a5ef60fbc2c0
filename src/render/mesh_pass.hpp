#pragma once

#include "render/chunk_uniforms.hpp"
#include "render/programs.hpp"
#include "render/shared_cache.hpp"

namespace geodrape::render {

/// Draws the meshes into the G-buffer.
class MeshPass {
public:
    /// Leaves the result bound for DrapePass, and returns the number of draw calls.
    int draw(const scene::Frame& frame);
    /// Reads a rectangle of the last frame's depth, in rows from the bottom. Does nothing if that frame had no mesh.
    void readDepth(const glm::ivec2& cornerPx, const glm::ivec2& sizePx, std::span<float> depths) const;

private:
    struct Buffers {
        explicit Buffers(const models::Chunk& chunk);

        GlBuffer positions;
        GlBuffer colours;
        GlBuffer uvs;
        GlBuffer indices;
        GlVertexArray vertices = makeVertexArray();
    };

    struct Picture {
        explicit Picture(const formats::Image& image);

        GlTexture texture;
    };

    ProgramVariants program_{"mesh.vert", "mesh.frag"};
    RenderTarget target_;
    ChunkUniformBuffer uniforms_;
    SharedCache<models::Chunk, Buffers> chunks_;
    SharedCache<formats::Image, Picture> pictures_;
};

}  // namespace geodrape::render
