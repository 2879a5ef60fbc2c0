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
using Arrivals = std::map<geo::TileId, std::optional<tiles::TilePixels>>;

/// A colour that identifies the tile.
Colour colourOf(geo::TileId tile);
Colour colourAt(const tiles::TilePixels& pixels, int x = 128, int y = 128);
formats::Image flatImage(Colour colour, int sidePx = geo::tileSizePx);
std::string pngOf(const formats::Image& image);
/// A PNG of 256 pixels in the tile's colour, or of 512 with each quarter in that of a child.
std::string tilePng(geo::TileId tile, int sidePx = geo::tileSizePx);
/// The first `count` tiles of a zoom, row by row.
std::vector<geo::TileId> someTiles(int zoom, uint32_t count);

/// The tile named by a path that ends in /Z/X/Y.png.
geo::TileId tileAskedBy(const HttpRequest& request);
HttpAnswer serveTile(const HttpRequest& request);

/// One run of the program, as far as maps go.
class TileSourceRig {
public:
    explicit TileSourceRig(net::NetworkOptions options = {}, unsigned threads = 2)
        : network(std::move(options)), jobs(threads), context{jobs, network, [this] { ++wakes; }} {}

    std::unique_ptr<tiles::MapTileSource> open(const std::string& source) {
        return tiles::openMap(source, context).tileSource;
    }
    /// Takes tiles until the source is no longer busy. It polls only after a wake, so a missing wake fails the test.
    Arrivals settle(tiles::MapTileSource& tileSource);
    Arrivals load(tiles::MapTileSource& tileSource, const std::vector<geo::TileId>& tiles);
    /// Opens the source and loads one tile.
    std::optional<tiles::TilePixels> loadOne(const std::string& source, geo::TileId tile);

    std::atomic<int> wakes = 0;
    net::Network network;
    JobPool jobs;
    tiles::TileSourceContext context;
};

/// Requires that each of the tiles has come, in its own colour.
void requireTiles(const Arrivals& arrivals, const std::vector<geo::TileId>& tiles);

}  // namespace geodrape::test
