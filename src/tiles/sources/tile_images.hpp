#pragma once

#include "formats/image.hpp"
#include "geo/mercator.hpp"

namespace geodrape::tiles {

constexpr int largeSidePx = 2 * geo::tileSizePx;
constexpr int largestTileSidePx = 2048;
/// Smaller images do not reveal a set's tile size: some sets use a single pixel for an empty tile.
constexpr int smallestRepresentativeSidePx = 64;

/// The size to which an image is resampled: the nearer of 256 and 512 pixels.
constexpr int standardSide(int sidePx) {
    return sidePx > (geo::tileSizePx + largeSidePx) / 2 ? largeSidePx : geo::tileSizePx;
}

/// The tile's name in messages, such as "tile 3/4/2".
std::string describe(geo::TileId tile);

/// Checks, without decoding, that the bytes are a complete PNG, JPEG or WebP. Returns what is wrong, or else an empty
/// string. See Request::findFlaw.
std::string_view findPictureFlaw(ByteSpan bytes);
/// Whether the bytes start with a PNG, JPEG or WebP signature.
bool startsLikePicture(ByteSpan bytes);
/// Throws InputError.
formats::Image decodeTile(geo::TileId tile, ByteSpan bytes);

/// Resamples to a square. Colours are weighted by alpha, so that transparent pixels do not bleed.
formats::Image resampled(formats::Image image, int sidePx);
formats::Image cropped(const formats::Image& image, int left, int top, int sidePx);
void paste(const formats::Image& part, formats::Image& into, int left, int top);

}  // namespace geodrape::tiles
