#pragma once

#include "render/atlas_texture.hpp"
#include "render/driver.hpp"
#include "render/programs.hpp"
#include "render/viewshed_paint.hpp"
#include "scene/frame.hpp"

namespace geodrape {

/// Paints every pixel of the bound target from what the surface passes have left.
class DrapePass {
public:
    explicit DrapePass(const Driver& driver) : hasAnisotropy_(driver.anisotropic), handsUniformsOn_(driver.software) {}

    /// With `onlyEdges`, it leaves the pixels that are not at the outline of a surface.
    void draw(const Frame& frame, const AtlasTexture& atlas, bool onlyEdges = false);

private:
    /// False if no map has a tile yet.
    bool bindMaps(const Frame& frame, const AtlasTexture& atlas);

    bool hasAnisotropy_;
    /// See shaders/handed.glsl.
    bool handsUniformsOn_;
    ProgramVariants program_{"drape.vert", "drape.frag"};
    GlVertexArray noAttributes_ = makeVertexArray();
    GlBuffer mapsBlock_ = makeBuffer();
    ViewshedPaint viewshed_;
    GlTexture lookup_;
    size_t lookupMaps_ = 0;
};

}  // namespace geodrape
