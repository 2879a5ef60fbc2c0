#pragma once

#include <array>
#include <optional>
#include <span>

#include "tiles/tile_selector.hpp"

namespace geodrape::tiles {

/// The page table of one map's virtual texture: 16x16 cells for each zoom, which give a tile's slot in the atlas.
/// shaders/lookup.glsl reads it.
///
/// A tile's cell is its column and row modulo 16, so the 16x16 window of tiles can slide, and wrap at 180 degrees,
/// without an origin. A cell is 0 (not requested), 1 (loading), or packs, from the lowest bit: slot + 2 (12 bits), how
/// far the tile has faded in (6), and the next 7 bits each of its column and row, which tell it from tiles outside the
/// window.
class LookupTable {
public:
    static constexpr uint32_t notRequested = 0;
    static constexpr uint32_t loading = 1;
    static constexpr uint32_t maxSlots = 4094;
    static constexpr int zoomCount = geo::finestZoom + 1;

    void markLoading(const geo::TileId& tile);
    /// `fade` runs from 0 to 1.
    void setSlot(const geo::TileId& tile, uint32_t slot, double fade);
    std::optional<uint32_t> slotOf(const geo::TileId& tile) const;

    /// All cells, row by row and zoom by zoom, from zoom 0.
    std::span<const uint32_t> cells() const { return cells_; }
    bool empty() const { return finestFilled_ < coarsestFilled_; }
    /// The range of zooms that hold a slot.
    int coarsestFilled() const { return coarsestFilled_; }
    int finestFilled() const { return finestFilled_; }

    bool operator==(const LookupTable&) const = default;

private:
    std::array<uint32_t, size_t{windowTiles} * windowTiles * zoomCount> cells_{};
    int coarsestFilled_ = zoomCount;
    int finestFilled_ = -1;
};

}  // namespace geodrape::tiles
