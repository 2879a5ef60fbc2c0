#include "render/gl_objects.hpp"

#include <fmt/core.h>

#include "base/error.hpp"

namespace geodrape::render {

void deleteGlObject(GlKind kind, GLuint name) {
    switch (kind) {
        case GlKind::Buffer: glDeleteBuffers(1, &name); break;
        case GlKind::Texture: glDeleteTextures(1, &name); break;
        case GlKind::Framebuffer: glDeleteFramebuffers(1, &name); break;
        case GlKind::VertexArray: glDeleteVertexArrays(1, &name); break;
        case GlKind::Shader: glDeleteShader(name); break;
        case GlKind::Program: glDeleteProgram(name); break;
        case GlKind::Query: glDeleteQueries(1, &name); break;
    }
}

GlBuffer makeBuffer() {
    GLuint name = 0;
    glCreateBuffers(1, &name);
    return GlBuffer(name);
}

GlTexture makeTexture(GLenum target) {
    GLuint name = 0;
    glCreateTextures(target, 1, &name);
    if (target != GL_TEXTURE_BUFFER) {
        glTextureParameteri(name, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTextureParameteri(name, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        glTextureParameteri(name, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glTextureParameteri(name, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    }
    return GlTexture(name);
}

GlTexture makeTexture2d(GLenum format, const glm::ivec2& sizePx, int levels) {
    GlTexture texture = makeTexture(GL_TEXTURE_2D);
    glTextureStorage2D(texture.name(), levels, format, sizePx.x, sizePx.y);
    return texture;
}

void filterLinearly(const GlTexture& texture) {
    glTextureParameteri(texture.name(), GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTextureParameteri(texture.name(), GL_TEXTURE_MAG_FILTER, GL_LINEAR);
}

GlVertexArray makeVertexArray() {
    GLuint name = 0;
    glCreateVertexArrays(1, &name);
    return GlVertexArray(name);
}

GLint glLimit(GLenum limit) {
    GLint value = 0;
    glGetIntegerv(limit, &value);
    return value;
}

RenderTarget::RenderTarget(const glm::ivec2& size, GLenum colourFormat, GLenum depthFormat) : sizePx(size) {
    const GLint maxSidePx = glLimit(GL_MAX_TEXTURE_SIZE);
    const std::string subject = fmt::format("a picture of {}x{}", size.x, size.y);
    if (size.x > maxSidePx || size.y > maxSidePx) {
        throw InputError(subject, fmt::format("this driver draws at most {} pixels a side", maxSidePx));
    }
    GLuint name = 0;
    glCreateFramebuffers(1, &name);
    framebuffer = GlFramebuffer(name);
    if (colourFormat != 0) {
        colour = makeTexture2d(colourFormat, size);
        glNamedFramebufferTexture(name, GL_COLOR_ATTACHMENT0, colour.name(), 0);
    } else {
        glNamedFramebufferDrawBuffer(name, GL_NONE);
        glNamedFramebufferReadBuffer(name, GL_NONE);
    }
    if (depthFormat != 0) {
        depth = makeTexture2d(depthFormat, size);
        glNamedFramebufferTexture(name, GL_DEPTH_ATTACHMENT, depth.name(), 0);
    }
    if (glCheckNamedFramebufferStatus(name, GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        throw InputError(subject, "the driver has no memory for it");
    }
}

void RenderTarget::bind() const {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer.name());
    glViewport(0, 0, sizePx.x, sizePx.y);
}

void RenderTarget::beginSurfaces() const {
    bind();
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_GREATER);
    const float nothing = 0;
    glClearNamedFramebufferfv(framebuffer.name(), GL_DEPTH, 0, &nothing);
}

void RenderTarget::copyColourTo(GLuint target, const glm::ivec2& targetPx) const {
    glBlitNamedFramebuffer(framebuffer.name(), target, 0, 0, sizePx.x, sizePx.y, 0, 0, targetPx.x, targetPx.y,
                           GL_COLOR_BUFFER_BIT, targetPx == sizePx ? GL_NEAREST : GL_LINEAR);
}

void drawFullScreen(const GlVertexArray& noAttributes) {
    glDisable(GL_DEPTH_TEST);
    glBindVertexArray(noAttributes.name());
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

}  // namespace geodrape::render
