#pragma once

#include <glm/vec2.hpp>
#include <vector>

#include "base/bytes.hpp"

namespace geodrape::vectors {

/// A glyph, an icon or a road shield's background (a plate) as a signed distance field (SDF; Green, 2007), which stays
/// sharp at any size and also gives the halo.
struct GlyphImage {
    static constexpr int texelsPerEm = 32;
    /// The field's radius: values run from 0 at this many texels outside the outline to 255 at as many inside.
    static constexpr int reachTexels = 6;

    glm::ivec2 size{0};
    /// The offset from the pen position to the top left corner, with y down.
    glm::vec2 cornerEm{0};
    Bytes distances;
};

struct ShapedGlyph {
    /// Owned by the Typesetter.
    const GlyphImage* image;
    /// The pen position, relative to the centre of the text, with y down.
    glm::vec2 penEm;
    float advanceEm;
};

/// Text after shaping. The glyphs are in visual order, from left to right, whatever the script's direction.
struct ShapedText {
    std::vector<ShapedGlyph> glyphs;
    glm::vec2 sizeEm{0};
};

/// A shaped text and a position at which it may be shown. LabelPlacer decides whether it is.
struct Label {
    uint16_t labelClass = 0;
    /// The priority within its class. Lower ranks are placed first.
    float rank = 0;
    /// A hash of the text and, for a source that is a whole file, of the point or area feature. Labels with equal
    /// hashes are kept apart on screen.
    uint64_t textHash = 0;
    ShapedText text;
    /// An icon beside the text, or the plate under a sign. It may be null.
    const GlyphImage* picture = nullptr;
    /// The position that the label is attached to, in normalised Mercator coordinates.
    glm::dvec2 anchor{0};
    /// The line that the text follows, relative to the anchor, which is the line's point `anchorIndex`. Empty for text
    /// that is horizontal on screen.
    std::vector<glm::vec2> path;
    size_t anchorIndex = 0;
    /// Whether the feature is drawn as a dot, which the text must not cover.
    bool hasDot = false;
};

}  // namespace geodrape::vectors
