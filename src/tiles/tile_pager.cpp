#include "tiles/tile_pager.hpp"

#include <algorithm>

#include "base/clock.hpp"

namespace geodrape::tiles {
namespace {

/// Beyond this many, absent tiles are remembered only if they are in view.
constexpr size_t mostAbsentTiles = 8192;

}  // namespace

std::vector<LookupTable> TilePager::update(std::span<const PagedMap> maps, const TileSelection& selection,
                                           std::span<const geo::TileId> ahead, const PagerLimits& limits, double nowS) {
    needsRedraw_ = false;
    stats_.awaited = 0;
    forgetAllBut(maps);
    fitAtlas(selection.slots, limits);
    slots_.beginFrame();
    protect(maps, selection.tiles);
    storeArrivals(maps, limits, nowS);

    // Prefetched tiles must not evict those in view.
    const bool canPrefetch = selection.slots + ahead.size() * maps.size() <= slots_.capacity();
    std::vector<LookupTable> tables;
    tables.reserve(maps.size());
    for (const PagedMap& map : maps) {
        const auto now = map.shown ? std::span(selection.tiles) : std::span<const geo::TileId>();
        tables.push_back(buildTable(map, now, limits.fadeSeconds, nowS));
        sendRequests(map, now, map.shown && canPrefetch ? ahead : std::span<const geo::TileId>());
    }
    stats_.slotsUsed = slots_.used();
    stats_.evictions = slots_.evictions();
    return tables;
}

void TilePager::clear() {
    for (auto& [map, state] : states_) {
        for (const uint32_t slot : slots_.forgetMap(map)) atlas_.release(slot);
        state.absent.clear();
    }
    needsRedraw_ = true;
}

void TilePager::forgetAllBut(std::span<const PagedMap> maps) {
    std::erase_if(states_, [&](const auto& pair) {
        if (std::ranges::find(maps, pair.first, &PagedMap::id) != maps.end()) return false;
        for (const uint32_t slot : slots_.forgetMap(pair.first)) atlas_.release(slot);
        return true;
    });
}

void TilePager::fitAtlas(size_t slotsNeeded, const PagerLimits& limits) {
    // Spare slots keep tiles that have just left the view. Growing in large steps keeps copies rare.
    AtlasShape shape = limits.largest;
    const size_t current = stats_.shape.slots;
    const bool isShort = slotsNeeded + slotsNeeded / 16 > current;
    // A view from orbit needs few, and the first picture should not wait for more.
    const bool isUsual =
        (current > 0 || 2 * slotsNeeded > limits.usualSlots) && slotsNeeded + slotsNeeded / 16 <= limits.usualSlots;
    const size_t usual = isUsual ? limits.usualSlots : slotsNeeded + slotsNeeded / 2;
    const size_t wanted = isShort ? std::max<size_t>(usual, 32) : current;
    if (limits.growing) shape.slots = static_cast<uint32_t>(std::min<size_t>(wanted, shape.slots));
    if (shape == stats_.shape) return;

    atlas_.reshape(shape);
    slots_.resize(shape.slots);
    arrivedS_.resize(shape.slots);
    stats_.shape = shape;
}

void TilePager::protect(std::span<const PagedMap> maps, std::span<const geo::TileId> tiles) {
    // Backwards, so that of one view's tiles the ancestors are the last to be evicted.
    for (auto tile = tiles.rbegin(); tile != tiles.rend(); ++tile) {
        for (const PagedMap& map : maps) {
            if (map.shown && map.coverage.has(*tile)) slots_.use({map.id, *tile});
        }
    }
}

void TilePager::storeArrivals(std::span<const PagedMap> maps, const PagerLimits& limits, double nowS) {
    const double deadlineS = nowSeconds() + limits.uploadSeconds;
    for (bool more = true; more;) {
        more = false;
        for (const PagedMap& map : maps) {
            if (const auto arrival = map.tileSource->take()) {
                store(map.id, *arrival, nowS);
                more = true;
            }
        }
        if (more && nowSeconds() > deadlineS) {
            needsRedraw_ = true;
            return;
        }
    }
}

void TilePager::store(uint32_t map, const TileArrival& arrival, double nowS) {
    const TileKey key{map, arrival.tile};
    MapState& state = states_[map];
    std::erase(state.requests, arrival.tile);
    if (!arrival.pixels) {
        if (state.absent.size() >= mostAbsentTiles) {
            std::erase_if(state.absent, [&](const geo::TileId& tile) { return !state.selected.contains(tile); });
        }
        state.absent.insert(arrival.tile);
        if (const auto slot = slots_.forget(key)) atlas_.release(*slot);
        return;
    }
    state.absent.erase(arrival.tile);
    const bool isNew = !slots_.find(key);
    const auto slot = slots_.assign(key);
    if (!slot) return;
    atlas_.store(*slot, *arrival.pixels);
    if (isNew) arrivedS_[*slot] = nowS;
    ++stats_.uploads;
}

LookupTable TilePager::buildTable(const PagedMap& map, std::span<const geo::TileId> tiles, double fadeSeconds,
                                  double nowS) {
    MapState& state = states_[map.id];
    LookupTable table;
    std::unordered_set<geo::TileId> selected(tiles.size());
    for (const geo::TileId& tile : tiles) {
        if (!map.coverage.has(tile)) continue;
        selected.insert(tile);
        if (const auto slot = slots_.find({map.id, tile})) {
            const double fade = fadeSeconds > 0 ? (nowS - arrivedS_[*slot]) / fadeSeconds : 1;
            table.setSlot(tile, *slot, fade);
            needsRedraw_ |= fade < 1;
            if (!state.selected.contains(tile) && arrivedS_[*slot] < nowS) ++stats_.hits;
        } else if (!state.absent.contains(tile)) {
            table.markLoading(tile);
            ++stats_.awaited;
        }
    }
    state.selected = std::move(selected);
    return table;
}

void TilePager::sendRequests(const PagedMap& map, std::span<const geo::TileId> tiles,
                             std::span<const geo::TileId> ahead) {
    MapState& state = states_[map.id];
    std::vector<geo::TileId> requests;
    for (const auto& list : {tiles, ahead}) {
        std::ranges::copy_if(list, std::back_inserter(requests), [&](const geo::TileId& tile) {
            return !slots_.find({map.id, tile}) && !state.absent.contains(tile) && map.coverage.has(tile);
        });
    }
    if (requests == state.requests) return;
    map.tileSource->want(requests);
    state.requests = std::move(requests);
}

}  // namespace geodrape::tiles
