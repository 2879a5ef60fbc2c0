#include "demo/lettering.hpp"

#include <stb_truetype.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "base/assets.hpp"

namespace geodrape::demo {
namespace {

/// Text is rasterised at twice the resolution, so that rotating it does not blur it.
constexpr int oversampling = 2;

}  // namespace

Lettering::Lettering(std::string_view text, float heightPx) {
    stbtt_fontinfo font;
    stbtt_InitFont(&font, asBytes(findAsset("font.ttf").value()).data(), 0);
    const float lineHeight = heightPx * oversampling;
    const float scale = stbtt_ScaleForPixelHeight(&font, lineHeight);
    const auto advanceOf = [&](char letter) {
        int advance = 0;
        stbtt_GetCodepointHMetrics(&font, letter, &advance, nullptr);
        return static_cast<int>(std::ceil(static_cast<float>(advance) * scale));
    };

    const int margin = static_cast<int>(lineHeight / 4);
    size_ = {2 * margin, static_cast<int>(lineHeight) + 2 * margin};
    for (const char letter : text) size_.x += advanceOf(letter);
    coverage_.resize(static_cast<size_t>(size_.x) * size_.y);

    glm::ivec2 pen(margin, margin + static_cast<int>(lineHeight * 0.77F));
    for (const char letter : text) {
        glm::ivec2 low;
        glm::ivec2 high;
        stbtt_GetCodepointBitmapBox(&font, letter, scale, scale, &low.x, &low.y, &high.x, &high.y);
        stbtt_MakeCodepointBitmap(&font, &coverage_[static_cast<size_t>(pen.y + low.y) * size_.x + pen.x + low.x],
                                  high.x - low.x, high.y - low.y, size_.x, scale, scale, letter);
        pen.x += advanceOf(letter);
    }
}

double Lettering::coverageAt(const glm::dvec2& offsetPx) const {
    const glm::dvec2 at = glm::dvec2(size_) / 2.0 + glm::dvec2(offsetPx.x, -offsetPx.y) * double{oversampling};
    if (at.x < 0 || at.y < 0 || at.x >= size_.x - 1 || at.y >= size_.y - 1) return 0;
    const uint8_t* top = &coverage_[static_cast<size_t>(at.y) * size_.x + static_cast<size_t>(at.x)];
    const uint8_t* bottom = top + size_.x;
    const glm::dvec2 share = glm::fract(at);
    return std::lerp(std::lerp(top[0], top[1], share.x), std::lerp(bottom[0], bottom[1], share.x), share.y) / 255;
}

}  // namespace geodrape::demo
