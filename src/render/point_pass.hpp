#pragma once

#include "render/chunk_uniforms.hpp"
#include "render/programs.hpp"
#include "render/shared_cache.hpp"

namespace geodrape::render {

/// Rasterises the point clouds into the G-buffer with a compute shader.
class PointPass {
public:
    /// Whether any cloud shows colours of its own. If all show only the draped map, the second round of dispatches,
    /// which writes colours, is skipped.
    static bool needsPaint(const scene::Frame& frame);

    /// Leaves the result bound for DrapePass, and returns the number of dispatches.
    int draw(const scene::Frame& frame);
    /// As MeshPass::readDepth.
    void readDepth(const glm::ivec2& cornerPx, const glm::ivec2& sizePx, std::span<float> depths) const;

private:
    struct Buffers {
        explicit Buffers(const models::Chunk& chunk)
            : positions(makeBuffer(std::span(chunk.positions))),
              attributes(makeBuffer(std::span(chunk.attributes.points))) {}

        GlBuffer positions;
        GlBuffer attributes;
    };

    void resize(const glm::ivec2& sizePx);

    ProgramVariants program_{"points.comp"};
    glm::ivec2 sizePx_{0};
    GlBuffer target_;
    GlTexture targetAsTexture_;
    ChunkUniformBuffer uniforms_;
    SharedCache<models::Chunk, Buffers> chunks_;
};

}  // namespace geodrape::render
