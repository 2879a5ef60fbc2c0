#pragma once

#include "render/atlas_texture.hpp"
#include "render/driver.hpp"
#include "render/programs.hpp"
#include "render/viewshed_overlay.hpp"
#include "scene/frame.hpp"

namespace geodrape::render {

/// The deferred shading pass. It reads the G-buffer (the depth and paint that the ground, mesh, point and building
/// passes have written), finds each pixel's place on Earth, and drapes the maps and vectors there. "Paint" is a
/// surface's lit colour in RGB, with the weight of the draped map in alpha.
class DrapePass {
public:
    explicit DrapePass(const Driver& driver) : hasAnisotropy_(driver.anisotropic), forwardsUniforms_(driver.software) {}

    /// Draws into the bound target. With `onlyEdges`, it shades only the pixels on silhouettes, for anti-aliasing.
    void draw(const scene::Frame& frame, const AtlasTexture& atlas, bool onlyEdges = false);

private:
    /// Returns false if no map has a tile yet.
    bool bindMaps(const scene::Frame& frame, const AtlasTexture& atlas);

    bool hasAnisotropy_;
    /// Whether the vertex shader passes the uniforms on as flat inputs, which is faster on a software renderer. See
    /// shaders/forwarded_uniforms.glsl.
    bool forwardsUniforms_;
    ProgramVariants program_{"drape.vert", "drape.frag"};
    GlVertexArray noAttributes_ = makeVertexArray();
    GlBuffer mapUniforms_ = makeBuffer();
    ViewshedOverlay viewshed_;
    /// The page tables of all maps; see tiles::LookupTable.
    GlTexture lookup_;
    size_t lookupMaps_ = 0;
};

}  // namespace geodrape::render
