#pragma once

#include "render/programs.hpp"
#include "scene/frame.hpp"

namespace geodrape {

/// Draws the globe's depth.
class GlobePass {
public:
    GlobePass();

    /// Binds the result for the drape, and returns the number of draw calls.
    int draw(const Frame& frame);

private:
    ProgramVariants program_{"globe.vert", "depth_only.frag"};
    RenderTarget target_;
    GlBuffer positions_ = makeBuffer();
    GlBuffer indices_ = makeBuffer();
    GlVertexArray vertices_ = makeVertexArray();
};

}  // namespace geodrape
