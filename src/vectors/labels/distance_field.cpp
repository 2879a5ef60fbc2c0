#include "vectors/labels/distance_field.hpp"

#include <algorithm>
#include <cmath>

namespace geodrape::vectors {
namespace {

constexpr double perEm = GlyphImage::texelsPerEm;
constexpr double fieldReachTexels = GlyphImage::reachTexels;

/// The signed distance in texels, positive inside.
double distanceAt(const GlyphImage& image, const glm::dvec2& texel) {
    const glm::ivec2 first(glm::floor(texel - 0.5));
    const glm::dvec2 share = texel - 0.5 - glm::dvec2(first);
    const auto value = [&](int right, int down) {
        const glm::ivec2 at = glm::clamp(first + glm::ivec2(right, down), glm::ivec2(0), image.size - 1);
        return (image.distances[at.y * image.size.x + at.x] / 127.5 - 1) * fieldReachTexels;
    };
    return std::lerp(std::lerp(value(0, 0), value(1, 0), share.x), std::lerp(value(0, 1), value(1, 1), share.x),
                     share.y);
}

}  // namespace

GlyphImage makeDistanceField(std::span<const Ring> outlines) {
    Rect bounds;
    for (const Ring& ring : outlines) bounds.include(Rect::around(ring));
    if (bounds.empty() || !(bounds.longerSide() < 32)) return {};
    const glm::dvec2 corner = glm::floor(bounds.min * perEm - fieldReachTexels);
    GlyphImage image{glm::ceil(bounds.max * perEm + fieldReachTexels) - corner, corner / perEm};

    // Each edge updates the distances of the texels near it, and the winding numbers of those to its right.
    std::vector<double> nearest(static_cast<size_t>(image.size.x) * image.size.y, fieldReachTexels);
    std::vector<int> turns(nearest.size());
    for (const Ring& ring : outlines) {
        for (size_t i = 0; i < ring.size(); ++i) {
            const glm::dvec2 from = ring[i] * perEm - corner - 0.5;
            const glm::dvec2 to = ring[(i + 1) % ring.size()] * perEm - corner - 0.5;
            const glm::ivec2 first = glm::max(glm::ivec2(glm::min(from, to) - fieldReachTexels), 0);
            const glm::ivec2 last = glm::min(glm::ivec2(glm::max(from, to) + fieldReachTexels), image.size - 1);
            for (int y = first.y; y <= last.y; ++y) {
                for (int x = first.x; x <= last.x; ++x) {
                    double& least = nearest[y * image.size.x + x];
                    least = std::min(least, distanceToSegment({x, y}, from, to));
                }
                if ((from.y <= y) == (to.y <= y)) continue;
                const double crossing = from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
                turns[y * image.size.x + static_cast<int>(std::ceil(crossing))] += to.y > from.y ? 1 : -1;
            }
        }
    }
    int winding = 0;
    for (size_t i = 0; i < nearest.size(); ++i) {
        winding += turns[i];
        const double share = (winding != 0 ? nearest[i] : -nearest[i]) / fieldReachTexels;
        image.distances.push_back(static_cast<uint8_t>(std::lround(127.5 + 127.5 * share)));
    }
    return image;
}

TextBitmap rasterise(const ShapedText& text, float emPx) {
    TextBitmap bitmap{glm::ceil(text.sizeEm * emPx)};
    bitmap.coverage.resize(static_cast<size_t>(bitmap.sizePx.x) * bitmap.sizePx.y);
    const double texelPx = emPx / perEm;
    for (const ShapedGlyph& glyph : text.glyphs) {
        const glm::dvec2 corner = (glyph.penEm + glyph.image->cornerEm + text.sizeEm / 2.0F) * emPx;
        const glm::ivec2 first = glm::max(glm::ivec2(corner), 0);
        const glm::ivec2 end = glm::min(glm::ivec2(corner + glm::dvec2(glyph.image->size) * texelPx), bitmap.sizePx);
        for (int y = first.y; y < end.y; ++y) {
            for (int x = first.x; x < end.x; ++x) {
                const double insidePx = distanceAt(*glyph.image, (glm::dvec2(x, y) + 0.5 - corner) / texelPx) * texelPx;
                uint8_t& covered = bitmap.coverage[y * bitmap.sizePx.x + x];
                covered = std::max(covered, static_cast<uint8_t>(255 * std::clamp(insidePx + 0.5, 0.0, 1.0)));
            }
        }
    }
    return bitmap;
}

}  // namespace geodrape::vectors
