#include "tile_source_rig.hpp"

#include <catch2/catch.hpp>

#include "base/text.hpp"
#include "support/eventually.hpp"
#include "tiles/sources/tile_images.hpp"

namespace geodrape::test {

Colour colourOf(TileId tile) {
    return {10 * tile.zoom, static_cast<int>(tile.x % 256), static_cast<int>(tile.y % 256), 255};
}

Colour colourAt(const TilePixels& pixels, int x, int y) {
    const uint8_t* pixel = &pixels.level(0)[static_cast<size_t>(y * tileSizePx + x) * 4];
    return {pixel[0], pixel[1], pixel[2], pixel[3]};
}

Image flatImage(Colour colour, int sidePx) {
    Image image(sidePx, sidePx);
    for (int x = 0; x < sidePx; ++x) std::ranges::copy(colour, image.pixel(x, 0));
    for (int y = 1; y < sidePx; ++y) std::copy_n(image.pixel(0, 0), sidePx * 4, image.pixel(0, y));
    return image;
}

std::string pngOf(const Image& image) {
    return std::string(asText(encodePng(image)));
}

std::string tilePng(TileId tile, int sidePx) {
    Image image = flatImage(colourOf(tile), sidePx);
    for (int quadrant = 0; sidePx == 2 * tileSizePx && quadrant < 4; ++quadrant) {
        paste(flatImage(colourOf(tile.child(quadrant))), image, quadrant % 2 * tileSizePx, quadrant / 2 * tileSizePx);
    }
    return pngOf(image);
}

std::vector<TileId> someTiles(int zoom, uint32_t count) {
    std::vector<TileId> tiles;
    tiles.reserve(count);
    for (uint32_t i = 0; i < count; ++i) tiles.push_back({zoom, i % (1U << zoom), i >> zoom});
    return tiles;
}

TileId tileAskedBy(const HttpRequest& request) {
    const std::vector<std::string_view> words = split(request.target, '/');
    const auto fromEnd = [&](size_t place) { return std::stoi(std::string(words.at(words.size() - place))); };
    return {fromEnd(3), static_cast<uint32_t>(fromEnd(2)), static_cast<uint32_t>(fromEnd(1))};
}

HttpAnswer serveTile(const HttpRequest& request) {
    return serveFile(request, tilePng(tileAskedBy(request)));
}

Arrivals TileSourceRig::settle(MapTileSource& tileSource) {
    Arrivals arrivals;
    while (true) {
        const int seen = wakes;
        while (std::optional<TileArrival> arrival = tileSource.take()) arrivals[arrival->tile] = std::move(arrival->pixels);
        if (!tileSource.status().busy) return arrivals;
        if (!eventually([&] { return wakes != seen; })) FAIL("the feed is busy, but has not called wake");
    }
}

Arrivals TileSourceRig::load(MapTileSource& tileSource, const std::vector<TileId>& tiles) {
    tileSource.want(tiles);
    return settle(tileSource);
}

std::optional<TilePixels> TileSourceRig::loadOne(const std::string& source, TileId tile) {
    const std::unique_ptr<MapTileSource> tileSource = open(source);
    Arrivals arrivals = load(*tileSource, {tile});
    REQUIRE_THAT(tileSource->status().problem, Catch::Equals(""));
    return std::move(arrivals.at(tile));
}

void requireTiles(const Arrivals& arrivals, const std::vector<TileId>& tiles) {
    for (const TileId tile : tiles) {
        INFO(describe(tile));
        REQUIRE(arrivals.contains(tile));
        REQUIRE(arrivals.at(tile).has_value());
        REQUIRE(colourAt(*arrivals.at(tile)) == colourOf(tile));
    }
}

}  // namespace geodrape::test
