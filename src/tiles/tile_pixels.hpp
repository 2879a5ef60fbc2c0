#pragma once

#include "formats/image.hpp"
#include "geo/mercator.hpp"

namespace geodrape {

/// Sides of 256 down to 32 pixels. Past that, a tile's ancestors serve as its mips.
constexpr int tileMipLevels = 4;

constexpr size_t tileLevelBytes(int level) {
    const size_t side = tileSizePx >> level;
    return side * side * 4;
}

/// The size of the first so many levels together.
constexpr size_t tileBytes(int levels) {
    return levels == 0 ? 0 : tileBytes(levels - 1) + tileLevelBytes(levels - 1);
}

/// A tile ready for the atlas: RGBA with alpha multiplied in, so that filters and layers mix it rightly, and its mips.
class TilePixels {
public:
    /// The image is 256 pixels square.
    explicit TilePixels(Image image);

    ByteSpan level(int level) const;

private:
    Bytes full_;
    Bytes mips_;
};

}  // namespace geodrape
