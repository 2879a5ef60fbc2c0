#pragma once

#include <mutex>

#include "base/lru_cache.hpp"
#include "terrain/sources/height_source.hpp"

namespace geodrape::terrain {

using SharedHeightTile = std::shared_ptr<const HeightTile>;

/// An LRU cache of one source's decoded height tiles. Thread-safe.
class HeightTileCache {
public:
    /// Null if the tile is not cached.
    SharedHeightTile find(geo::TileId tile);
    void put(geo::TileId tile, SharedHeightTile heights);
    /// Evicts the least recently used tiles until `bytes` is met, but none that is still held elsewhere.
    void trimTo(size_t bytes);
    size_t bytes() const;

private:
    struct Entry {
        geo::TileId tile;
        SharedHeightTile heights;
    };

    mutable std::mutex mutex_;
    LruCache<geo::TileId, Entry> entries_;
};

}  // namespace geodrape::terrain
