#pragma once

#include "render/block_arena.hpp"
#include "render/programs.hpp"
#include "scene/frame.hpp"

namespace geodrape {

/// Draws the depth and the paint of extruded buildings, for the drape.
class BuildingPass {
public:
    BuildingPass();

    /// The frame has buildings. Returns the number of draw calls, which is one.
    int draw(const Frame& frame);
    /// The pixel counts from the bottom left. 0 where there is none.
    float readDepth(const glm::ivec2& pixel) const;

private:
    BlockArena arena_{true};
    RenderTarget target_;
    StreamedTexels inks_;
    StreamedTexels floors_;
    GlBuffer draws_ = makeBuffer();
    GlBuffer commands_ = makeBuffer();
    GlVertexArray vertices_ = makeVertexArray();
    ProgramVariants program_{"building.vert", "fill.frag"};
};

}  // namespace geodrape
