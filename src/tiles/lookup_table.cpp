#include "tiles/lookup_table.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace geodrape::tiles {
namespace {

constexpr uint32_t firstSlot = 2;
constexpr uint32_t fadeShift = 12;
constexpr uint32_t tagShift = 18;

size_t cellOf(const geo::TileId& tile) {
    return (static_cast<size_t>(tile.zoom) * windowTiles + tile.y % windowTiles) * windowTiles + tile.x % windowTiles;
}

uint32_t tagOf(const geo::TileId& tile) {
    return tile.x / windowTiles % 128 + tile.y / windowTiles % 128 * 128;
}

}  // namespace

void LookupTable::markLoading(const geo::TileId& tile) {
    cells_[cellOf(tile)] = loading;
}

void LookupTable::setSlot(const geo::TileId& tile, uint32_t slot, double fade) {
    assert(slot < maxSlots);
    const auto fadeSteps = static_cast<uint32_t>(std::clamp(fade, 0.0, 1.0) * 63);
    cells_[cellOf(tile)] = (slot + firstSlot) | fadeSteps << fadeShift | tagOf(tile) << tagShift;
    coarsestFilled_ = std::min(coarsestFilled_, tile.zoom);
    finestFilled_ = std::max(finestFilled_, tile.zoom);
}

std::optional<uint32_t> LookupTable::slotOf(const geo::TileId& tile) const {
    const uint32_t cell = cells_[cellOf(tile)];
    if (cell < firstSlot || cell >> tagShift != tagOf(tile)) return std::nullopt;
    return cell % (1U << fadeShift) - firstSlot;
}

}  // namespace geodrape::tiles
