#pragma once

#include <map>
#include <span>
#include <unordered_set>
#include <vector>

#include "tiles/lookup_table.hpp"
#include "tiles/map_tile_source.hpp"
#include "tiles/slot_lru.hpp"
#include "tiles/tile_atlas.hpp"

namespace geodrape::tiles {

/// One map layer, as TilePager needs it.
struct PagedMap {
    uint32_t id = 0;
    MapTileSource* tileSource = nullptr;
    MapCoverage coverage;
    /// A hidden map asks for nothing, but keeps its tiles until their slots are needed.
    bool shown = true;
};

/// The memory and time budgets of a TilePager.
struct PagerLimits {
    /// The atlas grows with the view's needs up to this size.
    AtlasShape largest;
    /// If false, the atlas starts at its largest, for when memory cannot hold the copy that growing takes.
    bool growing = true;
    /// How long one update may spend uploading tiles.
    double uploadSeconds = 0.004;
    /// How long a new tile takes to replace its parent.
    double fadeSeconds = 0.25;
    /// An estimate of the slots that a typical view needs. A growing atlas jumps to this size rather than reaching it
    /// in steps, because each step copies the atlas.
    size_t usualSlots = 0;
};

struct PagerStats {
    AtlasShape shape;
    uint32_t slotsUsed = 0;
    /// Tiles that came into view and were in the atlas already, and tiles that had to be uploaded.
    uint64_t hits = 0;
    uint64_t uploads = 0;
    uint64_t evictions = 0;
    /// Selected tiles that have not come yet.
    size_t awaited = 0;
};

/// Manages the maps' virtual texture: requests the selected tiles, uploads those that arrive into atlas slots, and
/// builds the lookup tables.
class TilePager {
public:
    explicit TilePager(TileAtlas& atlas) : atlas_(atlas) {}

    /// `ahead` are tiles to prefetch. Returns a table for each of `maps`. A map that is left out loses its tiles.
    std::vector<LookupTable> update(std::span<const PagedMap> maps, const TileSelection& selection,
                                    std::span<const geo::TileId> ahead, const PagerLimits& limits, double nowS);
    /// Empties the atlas, and forgets which tiles the maps lack.
    void clear();

    /// Whether the next update will differ even if no tile source wakes the loop, as during a fade.
    bool needsRedraw() const { return needsRedraw_; }
    const PagerStats& stats() const { return stats_; }

private:
    struct MapState {
        /// The tiles that the map is known not to have.
        std::unordered_set<geo::TileId> absent;
        std::unordered_set<geo::TileId> selected;
        std::vector<geo::TileId> requests;
    };

    void forgetAllBut(std::span<const PagedMap> maps);
    void fitAtlas(size_t slotsNeeded, const PagerLimits& limits);
    void protect(std::span<const PagedMap> maps, std::span<const geo::TileId> tiles);
    void storeArrivals(std::span<const PagedMap> maps, const PagerLimits& limits, double nowS);
    void store(uint32_t map, const TileArrival& arrival, double nowS);
    LookupTable buildTable(const PagedMap& map, std::span<const geo::TileId> tiles, double fadeSeconds, double nowS);
    void sendRequests(const PagedMap& map, std::span<const geo::TileId> tiles, std::span<const geo::TileId> ahead);

    TileAtlas& atlas_;
    SlotLru slots_;
    /// For each slot, when its tile arrived.
    std::vector<double> arrivedS_;
    std::map<uint32_t, MapState> states_;
    PagerStats stats_;
    bool needsRedraw_ = false;
};

}  // namespace geodrape::tiles
