#pragma once

#include "render/close_up.hpp"
#include "render/gl_ground_store.hpp"
#include "render/programs.hpp"
#include "scene/frame.hpp"

namespace geodrape {

/// Draws the globe's depth, and where it has relief its light and tint.
class GroundPass {
public:
    GroundPass();

    static bool paints(const Frame& frame) { return frame.ground.hasRelief && !frame.appearance.flat; }
    /// The drape can find the bare ellipsoid by itself. Labels and buildings need its depth.
    static bool isLeftToDrape(const Frame& frame) {
        return !frame.ground.hasRelief && frame.ground.sinkM == 0 && !frame.labels && !frame.buildings;
    }
    static bool showsCloseUp(const Frame& frame) { return paints(frame) && frame.appearance.relief.closeUp; }

    /// Binds the result for the drape, and returns the number of draw calls.
    int draw(const Frame& frame);
    /// Counted from the bottom left. 0 where there is no ground.
    float readDepth(const glm::ivec2& pixel) const;
    GlGroundStore& store() { return store_; }

private:
    ProgramVariants program_{"ground.vert", "ground.frag"};
    ProgramVariants displacing_{"ground.vert", "ground.tesc", "ground.tese", "ground.frag"};
    std::optional<CloseUp> closeUp_;
    RenderTarget target_;
    GlGroundStore store_;
    GlBuffer uniforms_ = makeBuffer();
    GlBuffer commands_ = makeBuffer();
    GlBuffer shadings_ = makeBuffer();
    GlVertexArray vertices_ = makeVertexArray();
};

}  // namespace geodrape
