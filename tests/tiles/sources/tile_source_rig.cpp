#include "tile_source_rig.hpp"

#include <catch2/catch.hpp>

#include "base/text.hpp"
#include "support/eventually.hpp"
#include "tiles/sources/tile_images.hpp"

namespace geodrape::test {

Colour colourOf(geo::TileId tile) {
    return {10 * tile.zoom, static_cast<int>(tile.x % 256), static_cast<int>(tile.y % 256), 255};
}

Colour colourAt(const tiles::TilePixels& pixels, int x, int y) {
    const uint8_t* pixel = &pixels.level(0)[static_cast<size_t>(y * geo::tileSizePx + x) * 4];
    return {pixel[0], pixel[1], pixel[2], pixel[3]};
}

formats::Image flatImage(Colour colour, int sidePx) {
    formats::Image image(sidePx, sidePx);
    for (int x = 0; x < sidePx; ++x) std::ranges::copy(colour, image.pixel(x, 0));
    for (int y = 1; y < sidePx; ++y) std::copy_n(image.pixel(0, 0), sidePx * 4, image.pixel(0, y));
    return image;
}

std::string pngOf(const formats::Image& image) {
    return std::string(asText(formats::encodePng(image)));
}

std::string tilePng(geo::TileId tile, int sidePx) {
    formats::Image image = flatImage(colourOf(tile), sidePx);
    for (int quadrant = 0; sidePx == 2 * geo::tileSizePx && quadrant < 4; ++quadrant) {
        tiles::paste(flatImage(colourOf(tile.child(quadrant))), image, quadrant % 2 * geo::tileSizePx,
                     quadrant / 2 * geo::tileSizePx);
    }
    return pngOf(image);
}

std::vector<geo::TileId> someTiles(int zoom, uint32_t count) {
    std::vector<geo::TileId> tiles;
    tiles.reserve(count);
    for (uint32_t i = 0; i < count; ++i) tiles.push_back({zoom, i % (1U << zoom), i >> zoom});
    return tiles;
}

geo::TileId tileAskedBy(const HttpRequest& request) {
    const std::vector<std::string_view> words = split(request.target, '/');
    const auto fromEnd = [&](size_t place) { return std::stoi(std::string(words.at(words.size() - place))); };
    return {fromEnd(3), static_cast<uint32_t>(fromEnd(2)), static_cast<uint32_t>(fromEnd(1))};
}

HttpAnswer serveTile(const HttpRequest& request) {
    return serveFile(request, tilePng(tileAskedBy(request)));
}

Arrivals TileSourceRig::settle(tiles::MapTileSource& tileSource) {
    Arrivals arrivals;
    while (true) {
        const int seen = wakes;
        while (std::optional<tiles::TileArrival> arrival = tileSource.take())
            arrivals[arrival->tile] = std::move(arrival->pixels);
        if (!tileSource.status().busy) return arrivals;
        if (!eventually([&] { return wakes != seen; })) FAIL("the feed is busy, but has not called wake");
    }
}

Arrivals TileSourceRig::load(tiles::MapTileSource& tileSource, const std::vector<geo::TileId>& tiles) {
    tileSource.want(tiles);
    return settle(tileSource);
}

std::optional<tiles::TilePixels> TileSourceRig::loadOne(const std::string& source, geo::TileId tile) {
    const std::unique_ptr<tiles::MapTileSource> tileSource = open(source);
    Arrivals arrivals = load(*tileSource, {tile});
    REQUIRE_THAT(tileSource->status().problem, Catch::Equals(""));
    return std::move(arrivals.at(tile));
}

void requireTiles(const Arrivals& arrivals, const std::vector<geo::TileId>& tiles) {
    for (const geo::TileId tile : tiles) {
        INFO(tiles::describe(tile));
        REQUIRE(arrivals.contains(tile));
        REQUIRE(arrivals.at(tile).has_value());
        REQUIRE(colourAt(*arrivals.at(tile)) == colourOf(tile));
    }
}

}  // namespace geodrape::test
