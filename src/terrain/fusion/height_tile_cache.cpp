#include "terrain/fusion/height_tile_cache.hpp"

#include <optional>
#include <utility>

namespace geodrape::terrain {
namespace {

size_t bytesOf(const SharedHeightTile& heights) {
    constexpr size_t bookkeepingBytes = 128;
    return heights ? heights->size() * sizeof(float) + bookkeepingBytes : 0;
}

}  // namespace

SharedHeightTile HeightTileCache::find(geo::TileId tile) {
    const std::scoped_lock lock(mutex_);
    const Entry* found = entries_.find(tile);
    return found != nullptr ? found->heights : nullptr;
}

void HeightTileCache::put(geo::TileId tile, SharedHeightTile heights) {
    const std::scoped_lock lock(mutex_);
    const size_t cost = bytesOf(heights);
    entries_.put(tile, {tile, std::move(heights)}, cost);
}

void HeightTileCache::trimTo(size_t bytes) {
    const std::scoped_lock lock(mutex_);
    entries_.beginRound();
    while (entries_.cost() > bytes) {
        const std::optional<Entry> oldest = entries_.evictOldest();
        if (!oldest) break;
        // Evicting a tile that a job holds would free nothing. Putting it back pins it for the rest of this trim.
        if (oldest->heights.use_count() > 1) entries_.put(oldest->tile, *oldest, bytesOf(oldest->heights));
    }
}

size_t HeightTileCache::bytes() const {
    const std::scoped_lock lock(mutex_);
    return entries_.cost();
}

}  // namespace geodrape::terrain
