#pragma once

#include "render/atlas_texture.hpp"
#include "render/programs.hpp"

namespace geodrape::render {

/// Draws all slots of the tile atlas as a grid of thumbnails, for the Cache panel.
class AtlasPreview {
public:
    /// Returns a square texture whose first row is the top of the preview.
    GLuint draw(const AtlasTexture& atlas, int sidePx);

private:
    ProgramVariants program_{"fullscreen.vert", "atlas_preview.frag"};
    GlVertexArray noAttributes_ = makeVertexArray();
    RenderTarget target_;
};

}  // namespace geodrape::render
