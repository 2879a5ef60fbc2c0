#pragma once

#include "render/atlas_texture.hpp"
#include "render/programs.hpp"

namespace geodrape {

/// Draws the atlas as a contact sheet, for the Cache panel.
class AtlasPreview {
public:
    /// A square texture whose first row is the sheet's top.
    GLuint draw(const AtlasTexture& atlas, int sidePx);

private:
    ProgramVariants program_{"fullscreen.vert", "atlas_preview.frag"};
    GlVertexArray noAttributes_ = makeVertexArray();
    RenderTarget target_;
};

}  // namespace geodrape
