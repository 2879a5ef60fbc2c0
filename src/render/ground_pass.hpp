#pragma once

#include "render/close_up.hpp"
#include "render/gl_ground_store.hpp"
#include "render/programs.hpp"
#include "scene/frame.hpp"

namespace geodrape::render {

/// Draws the globe into the G-buffer: its depth and, where it has relief, its hillshading, tint and contours.
class GroundPass {
public:
    GroundPass();

    /// Whether the pass writes a lit colour ("paint") as well as depth.
    static bool paints(const scene::Frame& frame) { return frame.ground.hasRelief && !frame.appearance.flat; }
    /// Whether the pass is skipped, since the drape pass intersects the bare ellipsoid itself. Labels and buildings
    /// need the ground's depth, and so rule that out.
    static bool isLeftToDrape(const scene::Frame& frame) {
        return !frame.ground.hasRelief && frame.ground.sinkM == 0 && !frame.labels && !frame.buildings;
    }
    /// Whether procedural rock, grass, soil and snow are drawn near the eye.
    static bool showsCloseUp(const scene::Frame& frame) { return paints(frame) && frame.appearance.relief.closeUp; }

    /// Leaves the result bound for DrapePass, and returns the number of draw calls.
    int draw(const scene::Frame& frame);
    /// The depth at a pixel, counted from the bottom left. 0 where there is no ground.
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

}  // namespace geodrape::render
