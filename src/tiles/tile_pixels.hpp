#pragma once

#include "formats/image.hpp"
#include "geo/mercator.hpp"

namespace geodrape::tiles {

/// Mip levels from 256 down to 32 pixels. Beyond that, a tile's ancestors serve as its mips.
constexpr int tileMipLevels = 4;

constexpr size_t tileLevelBytes(int level) {
    const size_t side = geo::tileSizePx >> level;
    return side * side * 4;
}

/// The total size of the first `levels` mip levels.
constexpr size_t tileBytes(int levels) {
    return levels == 0 ? 0 : tileBytes(levels - 1) + tileLevelBytes(levels - 1);
}

/// A tile ready for the atlas: RGBA and its mips, with premultiplied alpha so that filtering and blending are right.
class TilePixels {
public:
    /// The image must be 256 pixels square, with straight alpha.
    explicit TilePixels(formats::Image image);

    ByteSpan level(int level) const;

private:
    Bytes full_;
    Bytes mips_;
};

}  // namespace geodrape::tiles
