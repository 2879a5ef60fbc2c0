#pragma once

#include <cstdint>

#include "tiles/tile_pixels.hpp"

namespace geodrape {

struct AtlasShape {
    uint32_t slots = 0;
    /// Without mips a slot is a quarter smaller.
    int mipLevels = 1;
    /// A wish: the atlas uses plain storage where the driver has no usable sparse textures.
    bool sparse = true;

    size_t bytes() const { return slots * tileBytes(mipLevels); }
    bool operator==(const AtlasShape&) const = default;
};

/// Where tiles are kept for drawing, one a slot.
class TileAtlas {
public:
    virtual ~TileAtlas() = default;

    /// The most that the driver allows.
    virtual uint32_t maxSlots() const = 0;
    /// The slots that remain keep their tiles, so both sizes are held for a moment.
    virtual void reshape(const AtlasShape& shape) = 0;
    virtual void store(uint32_t slot, const TilePixels& pixels) = 0;
    /// Gives the slot's memory back, if the storage can.
    virtual void release(uint32_t slot) = 0;
};

}  // namespace geodrape
