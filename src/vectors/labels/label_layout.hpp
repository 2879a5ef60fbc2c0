#pragma once

#include "vectors/geometry/plane.hpp"
#include "vectors/labels/label.hpp"

// Where one label's glyphs go on screen. Pixels count from its anchor, with y down.
namespace geodrape {

struct SetGlyph {
    const GlyphImage* image;
    glm::vec2 penPx;
    /// Of its baseline, a unit vector.
    glm::vec2 direction{1, 0};
};

struct LabelLayout {
    std::vector<SetGlyph> glyphs;
    /// The room that it takes.
    std::vector<Rect> boxes;
};

/// `belowPx` moves the text's top so far under the anchor; without it, the anchor is in the middle.
LabelLayout layOutUpright(const ShapedText& text, float emPx, std::optional<float> belowPx);

/// Along a line whose point `anchorIndex` is the middle of the text, turned so that it is not upside down.
/// Nothing if the line is too short, or bends too much to be read.
std::optional<LabelLayout> layOutAlong(const ShapedText& text, float emPx, std::span<const glm::dvec2> linePx,
                                       size_t anchorIndex);

/// The parts of the picture that labels have taken.
class CollisionGrid {
public:
    explicit CollisionGrid(const glm::ivec2& sizePx);

    bool isFree(const Rect& box) const;
    void take(const Rect& box);

private:
    template <class Visit>
    void forEachCell(const Rect& box, Visit visit) const;

    glm::ivec2 size_;
    std::vector<std::vector<Rect>> cells_;
};

}  // namespace geodrape
