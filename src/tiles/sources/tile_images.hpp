#pragma once

#include "formats/image.hpp"
#include "geo/mercator.hpp"

namespace geodrape {

constexpr int largeSidePx = 2 * tileSizePx;
constexpr int largestTileSidePx = 2048;
/// Some sets hold one pixel where there is nothing to show; that tells nothing of their other tiles.
constexpr int smallestTellingSidePx = 64;

/// Pictures of any other size are resampled to the nearer of these two.
constexpr int standardSide(int sidePx) {
    return sidePx > (tileSizePx + largeSidePx) / 2 ? largeSidePx : tileSizePx;
}

/// "tile 3/4/2".
std::string describe(TileId tile);

/// Tells a whole PNG, JPEG or WebP from anything else without decoding it. See Request::findFlaw.
std::string_view findPictureFlaw(ByteSpan bytes);
/// Whether the bytes start as a picture does.
bool startsLikePicture(ByteSpan bytes);
/// Throws InputError.
Image decodeTile(TileId tile, ByteSpan bytes);

/// To a square. Colours are weighted by alpha, so that what is transparent does not bleed.
Image resampled(Image image, int sidePx);
Image cropped(const Image& image, int left, int top, int sidePx);
void paste(const Image& part, Image& into, int left, int top);

}  // namespace geodrape
