#include "tiles/tile_pixels.hpp"

#include <cassert>

namespace geodrape::tiles {
namespace {

void premultiplyAlpha(Bytes& rgba) {
    for (size_t at = 0; at < rgba.size(); at += 4) {
        const unsigned alpha = rgba[at + 3];
        if (alpha == 255) continue;
        for (size_t i = at; i < at + 3; ++i) rgba[i] = static_cast<uint8_t>((rgba[i] * alpha + 127) / 255);
    }
}

/// Averages blocks of two by two pixels, two channels at a time.
void halve(const uint8_t* from, size_t side, uint8_t* to) {
    constexpr uint32_t evenBytes = 0x00FF00FF;
    for (size_t y = 0; y < side; y += 2) {
        for (size_t x = 0; x < side; x += 2, to += 4) {
            uint32_t even = 0x00020002;
            uint32_t odd = 0x00020002;
            for (const size_t neighbour : {size_t{0}, size_t{1}, side, side + 1}) {
                const auto pixel = loadLittle<uint32_t>(from + (y * side + x + neighbour) * 4);
                even += pixel & evenBytes;
                odd += pixel >> 8U & evenBytes;
            }
            storeLittle(to, (even >> 2U & evenBytes) | (odd >> 2U & evenBytes) << 8U);
        }
    }
}

}  // namespace

TilePixels::TilePixels(formats::Image image)
    : full_(std::move(image.rgba)), mips_(tileBytes(tileMipLevels) - tileBytes(1)) {
    assert(full_.size() == tileLevelBytes(0));
    premultiplyAlpha(full_);
    for (int above = 0; above + 1 < tileMipLevels; ++above) {
        halve(level(above).data(), geo::tileSizePx >> above, &mips_[tileBytes(above + 1) - tileBytes(1)]);
    }
}

ByteSpan TilePixels::level(int level) const {
    return level == 0 ? ByteSpan(full_)
                      : ByteSpan(mips_).subspan(tileBytes(level) - tileBytes(1), tileLevelBytes(level));
}

}  // namespace geodrape::tiles
