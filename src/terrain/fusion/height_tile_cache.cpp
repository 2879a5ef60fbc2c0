#include "terrain/fusion/height_tile_cache.hpp"

#include <algorithm>

namespace geodrape::terrain {
namespace {

size_t bytesOf(const SharedHeightTile& heights) {
    constexpr size_t bookkeepingBytes = 128;
    return heights ? heights->size() * sizeof(float) + bookkeepingBytes : 0;
}

}  // namespace

SharedHeightTile HeightTileCache::find(geo::TileId tile) {
    const std::scoped_lock lock(mutex_);
    const auto found = entries_.find(tile);
    if (found == entries_.end()) return nullptr;
    found->second.usedAt = ++uses_;
    return found->second.heights;
}

void HeightTileCache::put(geo::TileId tile, SharedHeightTile heights) {
    const std::scoped_lock lock(mutex_);
    Entry& entry = entries_[tile];
    bytes_ = bytes_ - bytesOf(entry.heights) + bytesOf(heights);
    entry = {std::move(heights), ++uses_};
}

void HeightTileCache::trimTo(size_t bytes) {
    const std::scoped_lock lock(mutex_);
    if (bytes_ <= bytes) return;
    std::vector<std::pair<uint64_t, geo::TileId>> idle;
    for (const auto& [tile, entry] : entries_) {
        if (entry.heights.use_count() == 1) idle.emplace_back(entry.usedAt, tile);
    }
    std::ranges::sort(idle);
    for (auto next = idle.begin(); next != idle.end() && bytes_ > bytes; ++next) {
        bytes_ -= bytesOf(entries_.extract(next->second).mapped().heights);
    }
}

size_t HeightTileCache::bytes() const {
    const std::scoped_lock lock(mutex_);
    return bytes_;
}

}  // namespace geodrape::terrain
