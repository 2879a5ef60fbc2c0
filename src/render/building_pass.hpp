#pragma once

#include "render/programs.hpp"
#include "render/vertex_arena.hpp"
#include "scene/frame.hpp"

namespace geodrape::render {

/// Draws extruded buildings into the G-buffer.
class BuildingPass {
public:
    BuildingPass();

    /// The frame must have buildings. Returns the number of draw calls, which is one.
    int draw(const scene::Frame& frame);
    /// The depth at a pixel, counted from the bottom left. 0 where there is no building.
    float readDepth(const glm::ivec2& pixel) const;

private:
    VertexArena arena_{true};
    RenderTarget target_;
    StreamedTextureBuffer drawStyles_;
    StreamedTextureBuffer floors_;
    GlBuffer draws_ = makeBuffer();
    GlBuffer commands_ = makeBuffer();
    GlVertexArray vertices_ = makeVertexArray();
    ProgramVariants program_{"building.vert", "fill.frag"};
};

}  // namespace geodrape::render
