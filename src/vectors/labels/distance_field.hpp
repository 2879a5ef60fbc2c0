#pragma once

#include "vectors/geometry/plane.hpp"
#include "vectors/labels/label.hpp"

namespace geodrape::vectors {

/// Builds the signed distance field of outlines in ems with y down, filled by the non-zero rule. The image is empty if
/// the outlines are, or if they are over 32 ems wide or high.
GlyphImage makeDistanceField(std::span<const Ring> outlines);

/// Rasterised text: how much of each pixel it covers, in rows from the top.
struct TextBitmap {
    glm::ivec2 sizePx{0};
    Bytes coverage;
};
TextBitmap rasterise(const ShapedText& text, float emPx);

}  // namespace geodrape::vectors
