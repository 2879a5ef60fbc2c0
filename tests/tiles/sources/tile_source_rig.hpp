#pragma once

#include <array>
#include <atomic>
#include <map>

#include "net/network.hpp"
#include "support/loopback_server.hpp"
#include "support/scratch_folder.hpp"
#include "tiles/map_sources.hpp"

namespace geodrape::test {

using Colour = std::array<int, 4>;
using Arrivals = std::map<TileId, std::optional<TilePixels>>;

/// A colour that identifies the tile.
Colour colourOf(TileId tile);
Colour colourAt(const TilePixels& pixels, int x = 128, int y = 128);
Image flatImage(Colour colour, int sidePx = tileSizePx);
std::string pngOf(const Image& image);
/// A PNG of 256 pixels in the tile's colour, or of 512 with each quarter in that of a child.
std::string tilePng(TileId tile, int sidePx = tileSizePx);
/// The first `count` tiles of a zoom, row by row.
std::vector<TileId> someTiles(int zoom, uint32_t count);

/// The tile named by a path that ends in /Z/X/Y.png.
TileId tileAskedBy(const HttpRequest& request);
HttpAnswer serveTile(const HttpRequest& request);

/// One run of the program, as far as maps go.
class TileSourceRig {
public:
    explicit TileSourceRig(NetworkOptions options = {}, unsigned threads = 2)
        : network(std::move(options)), jobs(threads), context{jobs, network, [this] { ++wakes; }} {}

    std::unique_ptr<MapTileSource> open(const std::string& source) { return openMap(source, context).tileSource; }
    /// Takes tiles until the source is no longer busy. It polls only after a wake, so a missing wake fails the test.
    Arrivals settle(MapTileSource& tileSource);
    Arrivals load(MapTileSource& tileSource, const std::vector<TileId>& tiles);
    /// Opens the source and loads one tile.
    std::optional<TilePixels> loadOne(const std::string& source, TileId tile);

    std::atomic<int> wakes = 0;
    Network network;
    JobPool jobs;
    TileSourceContext context;
};

/// Requires that each of the tiles has come, in its own colour.
void requireTiles(const Arrivals& arrivals, const std::vector<TileId>& tiles);

}  // namespace geodrape::test
