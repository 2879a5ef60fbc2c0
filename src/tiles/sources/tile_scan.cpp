#include "tiles/sources/tile_scan.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace geodrape::tiles {
namespace {

constexpr size_t mostTilesListed = 4096;

/// Leaves out the widest run of empty columns, which need not be the one at 180 degrees.
geo::GeoBox boxAround(std::vector<geo::TileId> tiles) {
    const auto [north, south] = std::ranges::minmax(tiles, {}, &geo::TileId::y);
    std::ranges::sort(tiles, {}, &geo::TileId::x);
    geo::TileId west = tiles.front();
    geo::TileId east = tiles.back();
    uint32_t widestGap = west.x + west.tilesAcross() - east.x;
    for (size_t i = 1; i < tiles.size(); ++i) {
        if (tiles[i].x - tiles[i - 1].x <= widestGap) continue;
        widestGap = tiles[i].x - tiles[i - 1].x;
        west = tiles[i];
        east = tiles[i - 1];
    }
    return {west.bounds().westDeg, south.bounds().southDeg, east.bounds().eastDeg, north.bounds().northDeg};
}

geo::GeoBox enclosing(const geo::GeoBox& one, const geo::GeoBox& other) {
    geo::GeoBox box{std::min(one.westDeg, other.westDeg), std::min(one.southDeg, other.southDeg),
                    std::max(one.eastDeg, other.eastDeg), std::max(one.northDeg, other.northDeg)};
    if ((one.westDeg > one.eastDeg) != (other.westDeg > other.eastDeg)) {
        box.westDeg = -180;
        box.eastDeg = 180;
    }
    return box;
}

}  // namespace

void scanTiles(TileSet& set, const TileLister& list, std::string_view subject) {
    formats::TileMetadata& facts = set.facts;
    std::optional<geo::GeoBox> all;
    std::optional<geo::GeoBox> finest;
    bool isTooLarge = false;
    for (int zoom = 0; zoom <= geo::finestZoom; ++zoom) {
        if (!set.sample && facts.bounds) {
            // Bounds that miss the first tile are wrong, and would hide the map.
            const std::vector<geo::TileId> first = list(zoom, 1);
            if (!first.empty() && !first.front().overlaps(*facts.bounds)) facts.bounds.reset();
        }
        // Past a zoom that is too large to list, the finer ones are taken to lie within the coarser.
        const size_t most = isTooLarge || facts.bounds ? 1 : mostTilesListed;
        const std::vector<geo::TileId> tiles = list(zoom, most);
        if (tiles.empty()) continue;
        if (!set.sample) {
            set.sample = tiles.front();
            facts.minZoom = zoom;
        }
        facts.maxZoom = zoom;
        isTooLarge = tiles.size() >= most;
        if (isTooLarge) continue;
        finest = boxAround(tiles);
        all = enclosing(all.value_or(*finest), *finest);
    }
    if (!set.sample) throw InputError(subject, "it holds no tiles");
    if (!facts.bounds) {
        facts.bounds = all;
        facts.focus = finest;
    }
}

}  // namespace geodrape::tiles
