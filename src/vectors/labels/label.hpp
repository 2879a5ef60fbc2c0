#pragma once

#include <glm/vec2.hpp>
#include <vector>

#include "base/bytes.hpp"

namespace geodrape {

/// A glyph, an icon or a plate as a signed distance field, which stays sharp at any size and gives its own halo.
struct GlyphImage {
    static constexpr int texelsPerEm = 32;
    /// The values run from 0 so many texels outside the outline to 255 as far inside.
    static constexpr int reachTexels = 6;

    glm::ivec2 size{0};
    /// Of its top left corner from the pen, with y down.
    glm::vec2 cornerEm{0};
    Bytes distances;
};

struct ShapedGlyph {
    /// It lives as long as its Typesetter.
    const GlyphImage* image;
    /// From the middle of the text, with y down.
    glm::vec2 penEm;
    float advanceEm;
};

/// From left to right as it is seen, whichever way it is read.
struct ShapedText {
    std::vector<ShapedGlyph> glyphs;
    glm::vec2 sizeEm{0};
};

/// A place where a name may be shown.
struct Label {
    uint16_t labelClass = 0;
    /// Within its class, the lower comes first.
    float rank = 0;
    /// Of the text, and in a file of its point or area. Labels with the same keep their distance.
    uint64_t textHash = 0;
    ShapedText text;
    /// An icon beside the text, or the plate under a sign. It may be null.
    const GlyphImage* picture = nullptr;
    /// In Mercator.
    glm::dvec2 anchor{0};
    /// The line that the text follows, from the anchor, which is its point `anchorIndex`. Empty for upright text.
    std::vector<glm::vec2> path;
    size_t anchorIndex = 0;
    bool hasDot = false;
};

}  // namespace geodrape
