#include "render/block_arena.hpp"

#include <glm/vec4.hpp>

#include "vectors/feature_set.hpp"

namespace geodrape {
namespace {

template <class Vertex>
size_t paddedBytes(const std::vector<Vertex>& vertices) {
    constexpr size_t unit = sizeof(StrokeVertex);
    return (vertices.size() * sizeof(Vertex) + unit - 1) / unit * unit;
}

}  // namespace

bool BlockArena::holds(const VectorBlock& block) const {
    const auto found = entries_.find(&block);
    // An expired render tile's address may have been reused.
    return found != entries_.end() && !found->second.block.expired();
}

size_t BlockArena::bytesOf(const VectorBlock& block) const {
    if (ofWalls_) return paddedBytes(block.walls);
    return paddedBytes(block.fills) + paddedBytes(block.fringes) + paddedBytes(block.strokes) +
           paddedBytes(block.veils);
}

void BlockArena::hold(std::span<const std::shared_ptr<const VectorBlock>> blocks) {
    constexpr size_t spareBytes = 256 << 10;
    size_t all = 0;
    size_t missing = 0;
    for (const auto& block : blocks) {
        all += bytesOf(*block);
        missing += holds(*block) ? 0 : bytesOf(*block);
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
    for (const auto& block : blocks) {
        if (holds(*block)) continue;
        entries_[block.get()] = {block,
                                 {put(block->fills, false), put(block->fringes, false), put(block->strokes, false),
                                  put(block->veils, false), put(block->walls, true)}};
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
        glVertexArrayAttribFormat(array.name(), location, size, type, as == AttributeAs::Share,
                                  static_cast<GLuint>(offset));
    }
    glVertexArrayAttribBinding(array.name(), location, binding);
    glVertexArrayBindingDivisor(array.name(), binding, binding);
    glEnableVertexArrayAttrib(array.name(), location);
}

glm::vec4 shownPartOf(const PlacedBlock& placed) {
    const Rect block = squareOf(placed.block->tile);
    const Rect part = placed.shown.grown(squareOf(placed.part).size().x * 4e-5);
    return {(part.min - block.min) / block.size(), (part.max - block.min) / block.size()};
}

ClipDistances::ClipDistances(unsigned count) : count_(count) {
    for (unsigned i = 0; i < count_; ++i) glEnable(GL_CLIP_DISTANCE0 + i);
}

ClipDistances::~ClipDistances() {
    for (unsigned i = 0; i < count_; ++i) glDisable(GL_CLIP_DISTANCE0 + i);
}

}  // namespace geodrape
