#pragma once

#include <memory>
#include <unordered_map>

#include "render/gl_objects.hpp"
#include "vectors/render_tile.hpp"

namespace geodrape::render {

/// One vertex buffer for many render tiles (map squares of vector geometry), so that one multi-draw call can draw them
/// all.
class VertexArena {
public:
    /// Where a render tile's vertex arrays begin, in bytes. Each is a multiple of sizeof(StrokeVertex).
    struct Offsets {
        size_t fills;
        size_t fringes;
        size_t strokes;
        size_t translucentStrokes;
        size_t walls;
    };

    /// With `ofWalls` it holds only the vertices of buildings; without, all the others.
    explicit VertexArena(bool ofWalls) : ofWalls_(ofWalls) {}

    /// Uploads the render tiles that are missing. A buffer that is full, or far too large, is rebuilt with these tiles
    /// alone.
    void hold(std::span<const std::shared_ptr<const vectors::RenderTile>> renderTiles);
    const Offsets& offsetsOf(const vectors::RenderTile& renderTile) const { return entries_.at(&renderTile).offsets; }
    GLuint buffer() const { return buffer_.name(); }

private:
    struct Entry {
        std::weak_ptr<const vectors::RenderTile> renderTile;
        Offsets offsets;
    };

    bool holds(const vectors::RenderTile& renderTile) const;
    size_t bytesOf(const vectors::RenderTile& renderTile) const;

    bool ofWalls_;
    GlBuffer buffer_;
    size_t capacity_ = 0;
    size_t used_ = 0;
    std::unordered_map<const vectors::RenderTile*, Entry> entries_;
};

/// The draws of one multi-draw call.
class DrawList {
public:
    /// `instance` indexes the per-draw attributes. The first `skipped` vertices are left out.
    template <class Vertex>
    void add(const std::vector<Vertex>& vertices, size_t offsetBytes, size_t instance, size_t skipped = 0) {
        if (vertices.size() <= skipped) return;
        commands_.push_back({static_cast<GLuint>(vertices.size() - skipped), 1,
                             static_cast<GLuint>(offsetBytes / sizeof(Vertex) + skipped),
                             static_cast<GLuint>(instance)});
    }
    bool empty() const { return commands_.empty(); }
    /// Uploads the commands to `scratch`, and draws them.
    void draw(GLenum mode, const GlBuffer& scratch) const;

private:
    struct Command {
        GLuint count;
        GLuint instances;
        GLuint first;
        GLuint firstInstance;
    };
    std::vector<Command> commands_;
};

/// A buffer that shaders read as a texture, filled anew for each use.
class StreamedTextureBuffer {
public:
    template <class Value>
    void bind(unsigned unit, GLenum format, const std::vector<Value>& values) const {
        glNamedBufferData(buffer_.name(), static_cast<GLsizeiptr>(values.size() * sizeof(Value)), values.data(),
                          GL_STREAM_DRAW);
        glTextureBuffer(texture_.name(), format, buffer_.name());
        glBindTextureUnit(unit, texture_.name());
    }

private:
    GlBuffer buffer_ = makeBuffer();
    GlTexture texture_ = makeTexture(GL_TEXTURE_BUFFER);
};

/// How a shader reads a vertex attribute.
enum class AttributeAs { Float, Normalised, Integer };
/// Binding 0 holds per-vertex attributes, and binding 1 per-draw attributes.
void declareAttribute(const GlVertexArray& array, GLuint location, GLuint binding, GLint size, GLenum type,
                      size_t offset, AttributeAs as = AttributeAs::Float);

/// The clip rectangle of a render tile in its own coordinates: west, north, east and south. It overlaps its neighbours
/// slightly, since two edges that are clipped separately do not quite meet.
glm::vec4 shownPartOf(const vectors::PlacedRenderTile& placed);

/// Enables the first `count` clip distances for its lifetime.
class ClipDistances {
public:
    explicit ClipDistances(unsigned count);
    ~ClipDistances();
    ClipDistances(const ClipDistances&) = delete;
    ClipDistances& operator=(const ClipDistances&) = delete;

private:
    unsigned count_;
};

}  // namespace geodrape::render
