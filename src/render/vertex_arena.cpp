#include "render/vertex_arena.hpp"

#include <glm/vec4.hpp>

#include "vectors/feature_set.hpp"

namespace geodrape::render {
namespace {

template <class Vertex>
size_t paddedBytes(const std::vector<Vertex>& vertices) {
    constexpr size_t unit = sizeof(vectors::StrokeVertex);
    return (vertices.size() * sizeof(Vertex) + unit - 1) / unit * unit;
}

}  // namespace

bool VertexArena::holds(const vectors::RenderTile& renderTile) const {
    const auto found = entries_.find(&renderTile);
    // An expired render tile's address may have been reused.
    return found != entries_.end() && !found->second.renderTile.expired();
}

size_t VertexArena::bytesOf(const vectors::RenderTile& renderTile) const {
    if (ofWalls_) return paddedBytes(renderTile.walls);
    return paddedBytes(renderTile.fills) + paddedBytes(renderTile.fringes) + paddedBytes(renderTile.strokes) +
           paddedBytes(renderTile.translucentStrokes);
}

void VertexArena::hold(std::span<const std::shared_ptr<const vectors::RenderTile>> renderTiles) {
    constexpr size_t spareBytes = 256 << 10;
    size_t all = 0;
    size_t missing = 0;
    for (const auto& renderTile : renderTiles) {
        all += bytesOf(*renderTile);
        missing += holds(*renderTile) ? 0 : bytesOf(*renderTile);
    }
    if (!buffer_ || used_ + missing > capacity_ || capacity_ > 3 * (all + spareBytes)) {
        capacity_ = all + all / 2 + spareBytes;
        used_ = 0;
        entries_.clear();
        buffer_ = makeBuffer();
        glNamedBufferStorage(buffer_.name(), static_cast<GLsizeiptr>(capacity_), nullptr, GL_DYNAMIC_STORAGE_BIT);
    }
    const auto put = [this](const auto& vertices, bool areWalls) {
        if (areWalls != ofWalls_ || vertices.empty()) return size_t{0};
        const auto bytes = static_cast<GLsizeiptr>(std::span(vertices).size_bytes());
        glNamedBufferSubData(buffer_.name(), static_cast<GLintptr>(used_), bytes, vertices.data());
        return std::exchange(used_, used_ + paddedBytes(vertices));
    };
    for (const auto& renderTile : renderTiles) {
        if (holds(*renderTile)) continue;
        entries_[renderTile.get()] = {
            renderTile,
            {put(renderTile->fills, false), put(renderTile->fringes, false), put(renderTile->strokes, false),
             put(renderTile->translucentStrokes, false), put(renderTile->walls, true)}};
    }
}

void DrawList::draw(GLenum mode, const GlBuffer& scratch) const {
    const auto bytes = static_cast<GLsizeiptr>(std::span(commands_).size_bytes());
    glNamedBufferData(scratch.name(), bytes, commands_.data(), GL_STREAM_DRAW);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, scratch.name());
    glMultiDrawArraysIndirect(mode, nullptr, static_cast<GLsizei>(commands_.size()), 0);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, 0);
}

void declareAttribute(const GlVertexArray& array, GLuint location, GLuint binding, GLint size, GLenum type,
                      size_t offset, AttributeAs as) {
    if (as == AttributeAs::Integer) {
        glVertexArrayAttribIFormat(array.name(), location, size, type, static_cast<GLuint>(offset));
    } else {
        glVertexArrayAttribFormat(array.name(), location, size, type, as == AttributeAs::Normalised,
                                  static_cast<GLuint>(offset));
    }
    glVertexArrayAttribBinding(array.name(), location, binding);
    glVertexArrayBindingDivisor(array.name(), binding, binding);
    glEnableVertexArrayAttrib(array.name(), location);
}

glm::vec4 shownPartOf(const vectors::PlacedRenderTile& placed) {
    const vectors::Rect renderTile = vectors::squareOf(placed.renderTile->tile);
    const vectors::Rect part = placed.shown.grown(vectors::squareOf(placed.part).size().x * 4e-5);
    return {(part.min - renderTile.min) / renderTile.size(), (part.max - renderTile.min) / renderTile.size()};
}

ClipDistances::ClipDistances(unsigned count) : count_(count) {
    for (unsigned i = 0; i < count_; ++i) glEnable(GL_CLIP_DISTANCE0 + i);
}

ClipDistances::~ClipDistances() {
    for (unsigned i = 0; i < count_; ++i) glDisable(GL_CLIP_DISTANCE0 + i);
}

}  // namespace geodrape::render
