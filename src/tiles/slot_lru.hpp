#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/lru_cache.hpp"
#include "geo/mercator.hpp"

namespace geodrape::tiles {

/// A tile of one map.
struct TileKey {
    uint32_t map = 0;
    geo::TileId tile;

    bool operator==(const TileKey&) const = default;

    struct Hash {
        size_t operator()(const TileKey& key) const noexcept {
            return key.tile.key() ^ uint64_t { key.map } << 53U;
        }
    };
};

/// Assigns tiles to slots of the atlas, in constant time, and reuses the least recently used slot first.
class SlotLru {
public:
    SlotLru() { beginFrame(); }

    /// Tiles in slots beyond the new size are forgotten.
    void resize(uint32_t slots);
    /// Slots used in the current frame cannot be evicted. This starts a new frame.
    void beginFrame() { slots_.beginRound(); }

    std::optional<uint32_t> find(const TileKey& key) const;
    /// Finds the tile, and protects its slot until the next frame.
    std::optional<uint32_t> use(const TileKey& key);
    /// Gives the tile a slot: its own, else a free one, else the least recently used. Empty if all are protected.
    std::optional<uint32_t> assign(const TileKey& key);
    /// These two return the slots that they free.
    std::optional<uint32_t> forget(const TileKey& key);
    std::vector<uint32_t> forgetMap(uint32_t map);

    uint32_t capacity() const { return capacity_; }
    uint32_t used() const { return static_cast<uint32_t>(slots_.size()); }
    uint64_t evictions() const { return evictions_; }

private:
    LruCache<TileKey, uint32_t, TileKey::Hash> slots_;
    std::vector<uint32_t> free_;
    uint32_t capacity_ = 0;
    uint64_t evictions_ = 0;
};

}  // namespace geodrape::tiles
