#include "render/globe_pass.hpp"

#include "render/bindings.hpp"

namespace geodrape {

GlobePass::GlobePass() {
    glVertexArrayVertexBuffer(vertices_.name(), 0, positions_.name(), 0, sizeof(glm::vec3));
    glVertexArrayAttribFormat(vertices_.name(), 0, 3, GL_FLOAT, GL_FALSE, 0);
    glEnableVertexArrayAttrib(vertices_.name(), 0);
    glVertexArrayElementBuffer(vertices_.name(), indices_.name());
}

int GlobePass::draw(const Frame& frame) {
    if (!frame.globe) return 0;
    if (target_.sizePx != frame.view.sizePx()) target_ = RenderTarget(frame.view.sizePx(), 0, GL_DEPTH_COMPONENT32F);

    const auto fill = [](const GlBuffer& buffer, const auto& values) {
        const auto bytes = static_cast<GLsizeiptr>(std::span(values).size_bytes());
        glNamedBufferData(buffer.name(), bytes, values.data(), GL_STREAM_DRAW);
    };
    fill(positions_, frame.globe->positions);
    fill(indices_, frame.globe->indices);
    target_.beginSurfaces();
    program_.use();
    glBindVertexArray(vertices_.name());
    glEnable(GL_CULL_FACE);
    glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(frame.globe->indices.size()), GL_UNSIGNED_INT, nullptr);
    glDisable(GL_CULL_FACE);
    glBindTextureUnit(bindings::globeDepthTexture, target_.depth.name());
    return 1;
}

}  // namespace geodrape
