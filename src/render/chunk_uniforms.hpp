#pragma once

#include "render/gl_objects.hpp"
#include "scene/frame.hpp"

namespace geodrape::render {

/// A texture with the height ramp in row 0 and the colours of the LAS classes in row 1.
GlTexture makePalette();

/// The uniform block in shaders/chunk.glsl, which explains the fields.
struct ChunkUniforms {
    glm::mat4 chunkToView{1};
    glm::vec3 chunkUp{0};
    float chunkHeightM = 0;
    glm::vec3 solidColour{0};
    int32_t colourMode = 0;
    glm::vec2 rampRange{0};
    float mapShare = 0;
    float spacingM = 0;
    glm::vec3 materialColour{1};
    uint32_t pointCount = 0;
    std::array<uint32_t, 8> hiddenClasses{};
    glm::vec3 towardsSun{0};
    uint32_t hiddenFlags = 0;

    static ChunkUniforms of(const models::Chunk& chunk, const scene::FrameFile& file, const scene::Frame& frame);
};
static_assert(sizeof(ChunkUniforms) == 176);

/// The uniforms of all of a pass's draws, in one buffer that is filled once.
class ChunkUniformBuffer {
public:
    ChunkUniformBuffer();

    void upload(std::span<const ChunkUniforms> draws);
    void bind(size_t draw) const;

private:
    GlBuffer buffer_ = makeBuffer();
    size_t strideBytes_;
};

}  // namespace geodrape::render
