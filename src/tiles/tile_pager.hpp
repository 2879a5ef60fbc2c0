#pragma once

#include <map>
#include <span>
#include <unordered_set>
#include <vector>

#include "tiles/lookup_table.hpp"
#include "tiles/slot_lru.hpp"
#include "tiles/tile_atlas.hpp"
#include "tiles/tile_feed.hpp"

namespace geodrape {

struct PagedMap {
    uint32_t id = 0;
    TileFeed* feed = nullptr;
    MapCoverage coverage;
    /// A hidden map asks for nothing, but keeps its tiles until their slots are needed.
    bool shown = true;
};

struct PagerLimits {
    /// The atlas grows with the view's needs up to this shape.
    AtlasShape largest;
    /// False starts at that shape, where memory has no room for the copy that growing takes.
    bool growing = true;
    /// How long an update may spend on storing arrivals.
    double uploadSeconds = 0.004;
    /// How long a new tile takes to replace its parent.
    double fadeSeconds = 0.25;
    /// A growing atlas begins with so many slots, since each growth copies it.
    size_t usualSlots = 0;
};

struct PagerStats {
    AtlasShape shape;
    uint32_t slotsUsed = 0;
    /// Tiles that came into view and were in the atlas already, and those that had to be brought.
    uint64_t hits = 0;
    uint64_t uploads = 0;
    uint64_t evictions = 0;
    /// Selected tiles that have not come yet.
    size_t awaited = 0;
};

/// Turns a selection into wish lists, arrivals into atlas slots, and both into lookup tables.
class TilePager {
public:
    explicit TilePager(TileAtlas& atlas) : atlas_(atlas) {}

    /// `ahead` are tiles that may be needed soon. Returns a table for each of `maps`; a map left out loses its tiles.
    std::vector<LookupTable> update(std::span<const PagedMap> maps, const TileSelection& selection,
                                    std::span<const TileId> ahead, const PagerLimits& limits, double nowS);
    /// Empties the atlas, and forgets which tiles the maps lack.
    void clear();

    /// Whether the next update will differ even if no feed wakes the loop.
    bool restless() const { return restless_; }
    const PagerStats& stats() const { return stats_; }

private:
    struct MapState {
        std::unordered_set<TileId> absent;
        std::unordered_set<TileId> selected;
        std::vector<TileId> wishes;
    };

    void forgetAllBut(std::span<const PagedMap> maps);
    void fitAtlas(size_t slotsNeeded, const PagerLimits& limits);
    void protect(std::span<const PagedMap> maps, std::span<const TileId> tiles);
    void storeArrivals(std::span<const PagedMap> maps, const PagerLimits& limits, double nowS);
    void store(uint32_t map, const TileArrival& arrival, double nowS);
    LookupTable tabulate(const PagedMap& map, std::span<const TileId> tiles, double fadeSeconds, double nowS);
    void sendWishes(const PagedMap& map, std::span<const TileId> tiles, std::span<const TileId> ahead);

    TileAtlas& atlas_;
    SlotLru slots_;
    /// For each slot.
    std::vector<double> arrivedS_;
    std::map<uint32_t, MapState> states_;
    PagerStats stats_;
    bool restless_ = false;
};

}  // namespace geodrape
