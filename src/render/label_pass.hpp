#pragma once

#include "render/programs.hpp"
#include "render/vertex_arena.hpp"
#include "scene/frame.hpp"
#include "vectors/labels/typesetter.hpp"

namespace geodrape::render {

/// Draws all glyphs, icons and sign backgrounds over the bound picture, from one atlas and in one draw call.
class LabelPass {
public:
    /// The frame must have labels. Returns the number of draw calls.
    int draw(const scene::Frame& frame);

private:
    /// The image's position in the glyph atlas, to which it is added if it is new. Empty if the atlas is full.
    std::optional<glm::ivec2> cornerOf(const vectors::GlyphImage& image);
    void startAtlas(int side);

    /// Owns the glyph images, so that their addresses, which are the keys of `corners_`, are not reused.
    std::shared_ptr<const vectors::Typesetter> typesetter_;
    GlTexture atlas_;
    int side_ = 0;
    std::unordered_map<const vectors::GlyphImage*, glm::ivec2> corners_;
    /// The next free position. The atlas fills row by row.
    glm::ivec2 next_{0};
    int rowHeight_ = 0;
    StreamedTextureBuffer quads_;
    GlVertexArray noAttributes_ = makeVertexArray();
    ProgramVariants program_{"label.vert", "label.frag"};
};

}  // namespace geodrape::render
