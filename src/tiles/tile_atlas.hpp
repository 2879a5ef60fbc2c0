#pragma once

#include <cstdint>

#include "tiles/tile_pixels.hpp"

namespace geodrape::tiles {

/// The size and storage of a TileAtlas.
struct AtlasShape {
    uint32_t slots = 0;
    /// The mip levels of each slot. Without mips a slot takes a quarter less memory.
    int mipLevels = 1;
    /// Prefers sparse textures. The atlas uses an ordinary texture if the driver has no usable support for them.
    bool sparse = true;

    size_t bytes() const { return slots * tileBytes(mipLevels); }
    bool operator==(const AtlasShape&) const = default;
};

/// The GPU texture that holds the map tiles for drawing, one tile a slot.
class TileAtlas {
public:
    virtual ~TileAtlas() = default;

    /// The most slots that the driver allows.
    virtual uint32_t maxSlots() const = 0;
    /// Resizes the atlas. Remaining slots keep their tiles, so the old and new textures briefly exist together.
    virtual void reshape(const AtlasShape& shape) = 0;
    virtual void store(uint32_t slot, const TilePixels& pixels) = 0;
    /// Gives the slot's memory back, if the storage can.
    virtual void release(uint32_t slot) = 0;
};

}  // namespace geodrape::tiles
