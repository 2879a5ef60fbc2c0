#include "render/atlas_preview.hpp"

#include <cmath>

#include "render/bindings.hpp"

namespace geodrape::render {

GLuint AtlasPreview::draw(const AtlasTexture& atlas, int sidePx) {
    enum Uniform : GLint { Columns, CellPx };
    if (atlas.filled().empty()) return 0;
    if (target_.sizePx.x != sidePx) target_ = RenderTarget({sidePx, sidePx}, GL_RGBA8, 0);
    const GlBuffer filled = makeBuffer(std::span(atlas.filled()));
    const double columns = std::ceil(std::sqrt(static_cast<double>(atlas.filled().size())));

    target_.bind();
    program_.use();
    glUniform1i(Columns, static_cast<GLint>(columns));
    glUniform1f(CellPx, static_cast<float>(sidePx / columns));
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, filled.name());
    glBindTextureUnit(bindings::atlasTexture, atlas.name());
    drawFullScreen(noAttributes_);
    return target_.colour.name();
}

}  // namespace geodrape::render
