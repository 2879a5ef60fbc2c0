#pragma once

#include "render/atlas_texture.hpp"
#include "render/programs.hpp"
#include "render/viewshed_paint.hpp"
#include "scene/frame.hpp"

namespace geodrape {

/// Paints every pixel of the bound target from what the surface passes have left.
class DrapePass {
public:
    explicit DrapePass(bool hasAnisotropy) : hasAnisotropy_(hasAnisotropy) {}

    void draw(const Frame& frame, const AtlasTexture& atlas);

private:
    /// False if no map has a tile yet.
    bool bindMaps(const Frame& frame, const AtlasTexture& atlas);

    bool hasAnisotropy_;
    ProgramVariants program_{"fullscreen.vert", "drape.frag"};
    GlVertexArray noAttributes_ = makeVertexArray();
    GlBuffer mapsBlock_ = makeBuffer();
    ViewshedPaint viewshed_;
    GlTexture lookup_;
    size_t lookupMaps_ = 0;
};

}  // namespace geodrape
