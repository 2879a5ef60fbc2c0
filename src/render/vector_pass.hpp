#pragma once

#include <glm/mat3x4.hpp>

#include "render/programs.hpp"
#include "render/vertex_arena.hpp"
#include "scene/vector_frame.hpp"

namespace geodrape::render {

/// The uniform block in shaders/vector_buffer.glsl, which explains the fields.
struct alignas(16) VectorUniforms {
    std::array<glm::mat3x4, vectors::GroundPerspective::maxBands> offsetToTexture;
    glm::vec4 mapToAxes;
    glm::vec2 bandStarts;
    float footY;
    float displayScale;
    glm::mat3x4 axesToBand;
    glm::vec2 bandTexels;
    float band;
};

/// Draws the vector layers flat into an off-screen buffer with premultiplied alpha, which the drape pass samples.
class VectorPass {
public:
    VectorPass();

    /// Leaves the buffer and its uniforms bound. Returns the number of draw calls.
    int draw(const scene::VectorDrape& drape, float displayScale);

private:
    void prepare(const scene::VectorDrape& drape, float displayScale);
    void begin(const RenderTarget& target, const glm::ivec2& sizeTexels, bool clearsColour) const;
    int drawLayer(const scene::DrapedLayer& layer, const vectors::GroundPerspective& perspective);
    int drawBand(const scene::DrapedLayer& layer, const vectors::GroundPerspective& perspective,
                 const vectors::GroundPerspective::Band& band);

    VertexArena arena_{false};
    RenderTarget buffer_;
    /// The intermediate target for a layer that is translucent as a whole.
    RenderTarget scratch_;
    /// Holds each band's GroundPerspective::Band::stretchField.
    GlTexture field_;
    StreamedTextureBuffer drawStyles_;
    VectorUniforms values_{};
    GlBuffer uniforms_ = makeBuffer();
    GlBuffer draws_ = makeBuffer();
    GlBuffer commands_ = makeBuffer();
    GlVertexArray fills_ = makeVertexArray();
    GlVertexArray strokes_ = makeVertexArray();
    GlVertexArray noAttributes_ = makeVertexArray();
    ProgramVariants fillProgram_{"fill.vert", "fill.frag"};
    ProgramVariants strokeProgram_{"stroke.vert", "stroke.frag"};
    ProgramVariants layerProgram_{"fullscreen.vert", "layer.frag"};
};

}  // namespace geodrape::render
