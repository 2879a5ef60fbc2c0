#pragma once

#include <glad/gl.h>

#include <glm/vec2.hpp>
#include <span>
#include <utility>

namespace geodrape::render {

enum class GlKind { Buffer, Texture, Framebuffer, VertexArray, Shader, Program, Query };

void deleteGlObject(GlKind kind, GLuint name);

/// Owns one OpenGL object, or none.
template <GlKind Kind>
class GlObject {
public:
    GlObject() = default;
    explicit GlObject(GLuint name) : name_(name) {}
    GlObject(GlObject&& other) noexcept : name_(std::exchange(other.name_, 0)) {}
    GlObject& operator=(GlObject&& other) noexcept {
        std::swap(name_, other.name_);
        return *this;
    }
    ~GlObject() {
        if (name_ != 0) deleteGlObject(Kind, name_);
    }

    GLuint name() const { return name_; }
    explicit operator bool() const { return name_ != 0; }

private:
    GLuint name_ = 0;
};

using GlBuffer = GlObject<GlKind::Buffer>;
using GlTexture = GlObject<GlKind::Texture>;
using GlFramebuffer = GlObject<GlKind::Framebuffer>;
using GlVertexArray = GlObject<GlKind::VertexArray>;
using GlShader = GlObject<GlKind::Shader>;
using GlProgram = GlObject<GlKind::Program>;
using GlQuery = GlObject<GlKind::Query>;

/// Creates a buffer with no storage yet.
GlBuffer makeBuffer();
/// Creates an immutable buffer, or an empty object if there are no values.
template <class Value>
GlBuffer makeBuffer(std::span<const Value> values) {
    if (values.empty()) return {};
    GlBuffer buffer = makeBuffer();
    glNamedBufferStorage(buffer.name(), static_cast<GLsizeiptr>(values.size_bytes()), values.data(), 0);
    return buffer;
}

/// Gives the buffer new storage, for values that serve one frame.
template <class Value, size_t Count>
void refill(const GlBuffer& buffer, std::span<Value, Count> values) {
    glNamedBufferData(buffer.name(), static_cast<GLsizeiptr>(values.size_bytes()), values.data(), GL_STREAM_DRAW);
}

/// Creates a texture with no storage yet, nearest filtering, and clamping to its edges.
GlTexture makeTexture(GLenum target);
GlTexture makeTexture2d(GLenum format, const glm::ivec2& sizePx, int levels = 1);
void filterLinearly(const GlTexture& texture);
GlVertexArray makeVertexArray();

GLint glLimit(GLenum limit);

/// A framebuffer with its colour and depth textures. A format of 0 leaves that attachment out.
struct RenderTarget {
    RenderTarget() = default;
    RenderTarget(const glm::ivec2& size, GLenum colourFormat, GLenum depthFormat);

    /// Binds it and sets the viewport.
    void bind() const;
    /// Binds it and clears its depth, for drawing with reversed Z.
    void beginSurfaces() const;
    /// Copies its colour to another framebuffer, or to the window for 0, and scales it to that size.
    void copyColourTo(GLuint target, const glm::ivec2& targetPx) const;

    glm::ivec2 sizePx{0};
    GlTexture colour;
    GlTexture depth;
    GlFramebuffer framebuffer;
};

/// Runs the bound program's fragment shader for every pixel of the bound target.
void drawFullScreen(const GlVertexArray& noAttributes);

}  // namespace geodrape::render
