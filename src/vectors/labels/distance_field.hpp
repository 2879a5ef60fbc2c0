#pragma once

#include "vectors/geometry/plane.hpp"
#include "vectors/labels/label.hpp"

namespace geodrape {

/// Of outlines in ems with y down, filled by the non-zero rule. It has no size if they have none, or are over 32 ems.
GlyphImage makeDistanceField(std::span<const Ring> outlines);

/// Black on clear: how much of each pixel the text covers, in rows from the top.
struct TextBitmap {
    glm::ivec2 sizePx{0};
    Bytes coverage;
};
TextBitmap rasterise(const ShapedText& text, float emPx);

}  // namespace geodrape
