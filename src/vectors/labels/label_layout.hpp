#pragma once

#include "vectors/geometry/plane.hpp"
#include "vectors/labels/label.hpp"

// Where one label's glyphs go on screen. Pixels count from its anchor, with y down.
namespace geodrape::vectors {

/// A glyph with its position and rotation.
struct PlacedGlyph {
    const GlyphImage* image;
    glm::vec2 penPx;
    /// The unit direction of its baseline.
    glm::vec2 direction{1, 0};
};

/// A label's glyphs on screen, and the space that they take.
struct LabelLayout {
    std::vector<PlacedGlyph> glyphs;
    /// The label's collision boxes.
    std::vector<Rect> boxes;
};

/// Lays out horizontal text with its top `belowPx` under the anchor, or else centred on the anchor.
LabelLayout layOutUpright(const ShapedText& text, float emPx, std::optional<float> belowPx);

/// Lays out text along a line, centred on the point `anchorIndex`, and never upside down.
/// Nothing if the line is too short, or bends too much to be read.
std::optional<LabelLayout> layOutAlong(const ShapedText& text, float emPx, std::span<const glm::dvec2> linePx,
                                       size_t anchorIndex);

/// A grid index of the screen rectangles that labels occupy.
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

}  // namespace geodrape::vectors
