#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "net/database.hpp"
#include "support/eventually.hpp"
#include "support/pmtiles_writer.hpp"
#include "tile_source_rig.hpp"
#include "tiles/sources/source_spec.hpp"
#include "tiles/sources/tile_template.hpp"

namespace geodrape::test {
namespace {

using Catch::Contains;
using Tiles = std::map<geo::TileId, std::string>;

constexpr geo::TileId townTile{10, 558, 355};

Tiles townTiles(int sidePx = geo::tileSizePx) {
    Tiles tiles;
    for (const geo::TileId tile : {townTile, townTile.child(1), townTile.child(2)}) tiles[tile] = tilePng(tile, sidePx);
    return tiles;
}

struct Stored {
    ScratchFolder folder;
    TileSourceRig rig;

    std::string writeFolder(const Tiles& tiles, const std::string& name = "town",
                            const std::string& ending = ".png") const {
        for (const auto& [tile, bytes] : tiles)
            folder.write(fmt::format("{}/{}/{}/{}{}", name, tile.zoom, tile.x, tile.y, ending), bytes);
        return folder.path(name);
    }

    std::string writeMbtiles(const Tiles& tiles, const char* afterwards = "") const {
        net::Database database(folder.path("town.mbtiles"), net::Database::Access::Write);
        database.runScript(
            "PRAGMA synchronous = OFF; CREATE TABLE tiles(zoom_level, tile_column, tile_row, tile_data)");
        for (const auto& [tile, bytes] : tiles) {
            database.run("INSERT INTO tiles VALUES(?, ?, ?, ?)", int64_t{tile.zoom}, int64_t{tile.x},
                         int64_t{tile.tilesAcross() - 1 - tile.y}, asBytes(bytes));
        }
        database.runScript(afterwards);
        return folder.path("town.mbtiles");
    }
};

TEST_CASE("templates fill in every kind of field") {
    const auto fill = [](std::string_view text) { return tiles::TileTemplate(text).fill({3, 3, 5}); };
    CHECK(fill("https://{s}.h/{z}/{x}/{y}{r}.png") == "https://c.h/3/3/5.png");
    CHECK(fill("h{1-4}/{switch:aa,bb,cc}/%7Bz%7D/{X}/{-y}") == "h1/cc/3/3/2");
    CHECK(fill("h/{TileMatrix}/{TileRow}/{TileCol}") == "h/3/5/3");
    CHECK(fill("h/{quadkey}") == "h/213");
    CHECK(fill("BBOX={bbox-epsg-3857}") == "BBOX=-5009377.085697,-10018754.171395,0.000000,-5009377.085697");
    CHECK_THROWS_WITH(fill("http://h/{z}/{x}/{y}?key={apikey}"), Contains("{apikey} is not known"));
    CHECK_THROWS_WITH(fill("http://h/{z}/{x}?key=hush"), Contains("needs") && !Contains("hush"));
}

TEST_CASE_METHOD(Stored, "settings follow a hash sign, unless it is part of a name") {
    const tiles::SourceSpec spec =
        tiles::parseSource("osm#MaxZoom=22, opacity=0.5,credit=A, B #1,scheme=TMS,minzoom=2,encoding=mapbox");
    CHECK(spec.location == "osm");
    CHECK((spec.minZoom == 2 && spec.maxZoom == 22 && spec.opacity == 0.5F && spec.rowsFromSouth == true));
    CHECK(spec.credit == "A, B #1");
    for (const char* bad :
         {"maxzoom=25", "maxzoom=1.5", "opacity=2", "opacity=", "scheme=x", "zoom=3", "minzoom=3,maxzoom=2"}) {
        CHECK_THROWS_AS(tiles::parseSource(std::string("osm#") + bad), UsageError);
    }
    const std::string path = writeFolder(townTiles(), "site #2/a#opacity=0");
    CHECK(tiles::openMap(path, rig.context).opacity == 1);
    CHECK(tiles::openMap(path + "#opacity=0.25", rig.context).opacity == 0.25F);
    CHECK(rig.loadOne(path + "/{z}/{x}/{y}.png#maxzoom=12", townTile));
    CHECK_THROWS_WITH(rig.open("lost #3.tif"), Contains("lost #3.tif"));
}

TEST_CASE_METHOD(Stored, "the built-in map covers the Earth, and has even caps") {
    const auto tileSource = rig.open("builtin");
    CHECK_THAT(tileSource->info().credit, Contains("NASA"));
    for (int zoom = 0; zoom <= tileSource->info().maxZoom; ++zoom) {
        const Arrivals arrivals = rig.load(*tileSource, someTiles(zoom, 1U << 2 * zoom));
        const uint32_t last = (1U << zoom) - 1;
        for (const auto& [tile, pixels] : arrivals) {
            REQUIRE(pixels);
            for (int x = 0; x < geo::tileSizePx && tile.y == 0; x += 16) {
                CHECK(colourAt(*pixels, x, 0)[2] == Approx(colourAt(*arrivals.begin()->second, 0, 0)[2]).margin(8));
            }
            if (tile.y == last) CHECK(colourAt(*pixels, 99, 255)[0] > 240);
        }
    }
}

TEST_CASE("every preset opens with its credit, and sends no request to do so") {
    TileSourceRig rig({.offline = true});
    for (const tiles::MapPreset& preset : tiles::mapPresets()) {
        CHECK_FALSE(preset.credit.empty());
        CHECK(rig.open(std::string(preset.name))->info().credit == preset.credit);
    }
}

TEST_CASE_METHOD(Stored, "folders and archives give the same tiles, and show from far away") {
    const std::vector<std::function<std::string()>> writers{
        [&] { return writeFolder(townTiles()); }, [&] { return writeFolder(townTiles(), "town", "@1x.PNG") + "/"; },
        [&] { return writeMbtiles(townTiles()); },
        [&] {
            return writeMbtiles(townTiles(), "ALTER TABLE tiles RENAME TO map; CREATE VIEW tiles AS SELECT * FROM map");
        },
        [&] { return folder.write("town.bin", writePmtiles(townTiles(), {.bounds = townTile.bounds()})); }};
    const std::string source = writers[GENERATE(range(0, 5))]();
    CHECK(tiles::looksLikeMap(source + "#opacity=1"));
    const auto tileSource = rig.open(source);
    CHECK_THAT(tileSource->info().credit, Catch::StartsWith("Map: town"));
    CHECK(tileSource->info().maxZoom == 11);
    CHECK(tileSource->info().bounds.westDeg == Approx(townTile.bounds().westDeg));
    CHECK(tileSource->info().bounds.northDeg == Approx(townTile.bounds().northDeg));

    const geo::TileId far{5, townTile.x >> 5U, townTile.y >> 5U};
    const Arrivals arrivals =
        rig.load(*tileSource, {townTile, townTile.child(0), townTile.child(1), townTile.parent(), far});
    requireTiles(arrivals, {townTile, townTile.child(1)});
    CHECK_FALSE(arrivals.at(townTile.child(0)));
    CHECK(colourAt(*arrivals.at(townTile.parent()), 127, 128) == colourOf(townTile));
    CHECK(colourAt(*arrivals.at(townTile.parent()), 128, 128) == Colour{});
    CHECK(colourAt(*arrivals.at(far), townTile.x % 32 * 8 + 7, townTile.y % 32 * 8) == colourOf(townTile));
    CHECK(colourAt(*arrivals.at(far), townTile.x % 32 * 8 + 8, townTile.y % 32 * 8) == Colour{});
}

TEST_CASE_METHOD(Stored, "a folder may count rows from the south, and describe itself") {
    std::string source = writeFolder({{tiles::withFlippedRow(townTile), tilePng(townTile)}});
    SECTION("by a setting") {
        source += "#scheme=tms";
    }
    SECTION("as gdal2tiles does") {
        folder.write("town/tilemapresource.xml", "<TileMap/>");
    }
    SECTION("in metadata.json") {
        folder.write("town/metadata.json", R"({"scheme": "tms", "attribution": "<b>Us</b>", "bounds": [0, 0, 1, 1]})");
        CHECK(rig.open(source)->info().credit == "Us");
        CHECK(rig.open(source + "#credit=Them")->info().credit == "Them");
    }
    CHECK(colourAt(rig.loadOne(source, townTile).value()) == colourOf(townTile));
}

TEST_CASE_METHOD(Stored, "a set across 180 degrees has bounds across 180 degrees") {
    const auto tileSource = rig.open(writeFolder({{{6, 63, 30}, tilePng({})}, {{6, 0, 30}, tilePng({})}}));
    CHECK(tileSource->info().bounds.westDeg == 174.375);
    CHECK(tileSource->info().bounds.eastDeg == -174.375);
}

TEST_CASE_METHOD(Stored, "tiles of other sizes come as 256 pixels, and maxzoom counts the source's zooms") {
    const auto large = rig.open(writeFolder(townTiles(512), "large") + "#maxzoom=10");
    CHECK(large->info().maxZoom == 11);
    const Arrivals arrivals = rig.load(*large, {townTile.child(3), townTile});
    requireTiles(arrivals, {townTile.child(3)});
    CHECK(colourAt(*arrivals.at(townTile), 200, 50) == colourOf(townTile.child(1)));
    CHECK(colourAt(rig.loadOne(writeFolder(townTiles(100), "small"), townTile).value()) == colourOf(townTile));
}

TEST_CASE_METHOD(Stored, "a damaged tile is told, and the others come") {
    Tiles tiles = townTiles();
    tiles[townTile].resize(200);
    const auto tileSource = rig.open(writeFolder(tiles));
    requireTiles(rig.load(*tileSource, {townTile, townTile.child(1)}), {townTile.child(1)});
    CHECK(tileSource->status().problem == "town: tile 10/558/355: the picture is cut off");
}

TEST_CASE_METHOD(Stored, "what is no map is refused by name and cause") {
    const auto refused = [&](const std::string& source, const std::string& cause) {
        CHECK_THROWS_WITH(rig.open(source), Contains(source) && Contains(cause));
    };
    refused(folder.path(), "no tiles");
    refused(folder.path("lost.pmtiles"), "no such file");
    refused(folder.write("empty.mbtiles", ""), "empty");
    refused(folder.write("text.mbtiles", std::string(999, 'x')), "not a database");
    refused(folder.write("vector.pmtiles", writePmtiles(townTiles(), {.tileType = 1})), "vector tiles");
    refused(writeMbtiles({{townTile, "\x1F\x8B packed"}}), "vector tiles");
    refused(writeFolder({{townTile, "words"}}), "not a PNG");
    refused("ftp://127.0.0.1/map.tif", "only http and https");
    CHECK_FALSE(tiles::looksLikeMap(folder.path()));
    CHECK_FALSE(tiles::looksLikeMap(folder.write("scan.las", "LASF")));
    CHECK_FALSE(tiles::looksLikeMap(folder.write("model.gltf", R"({"asset": {}})")));
}

TEST_CASE_METHOD(Stored, "PMTiles is read from a server by ranges, and fills in after an outage") {
    Tiles tiles;
    for (const geo::TileId tile : someTiles(3, 24)) tiles[tile] = tilePng(tile) + std::string(40000, 0);
    const std::string file = writePmtiles(tiles, {.entriesPerDirectory = 5});
    LoopbackServer server([&](const HttpRequest& request) { return serveFile(request, file); });
    const std::string url = server.url("/world.pmtiles");
    {
        TileSourceRig online({.cacheDir = folder.path()});
        const auto tileSource = online.open(url);
        requireTiles(online.load(*tileSource, {{3, 5, 1}}), {{3, 5, 1}});
        CHECK(server.requests().size() == 2);

        server.stop();
        CHECK(online.load(*tileSource, {{3, 6, 2}}).empty());
        CHECK_THAT(tileSource->status().problem, Contains("cannot be reached"));
        server.start();
        CHECK(eventually([&] { return online.settle(*tileSource).contains({3, 6, 2}); }));
    }
    TileSourceRig offline({.cacheDir = folder.path(), .offline = true});
    CHECK(offline.loadOne(url, {3, 6, 2}));
    CHECK_FALSE(offline.loadOne(url, {3, 7, 0}));
}

TEST_CASE("a source paints only a few tiles ahead of what is taken, most needed first") {
    TileSourceRig rig({}, 0);
    std::vector<geo::TileId> painted;
    const auto paint = [&](geo::TileId tile) {
        painted.push_back(tile);
        return flatImage(colourOf(tile));
    };
    const auto tileSource = tiles::makePaintedTileSource({}, paint, rig.context);
    const std::vector<geo::TileId> tiles = someTiles(5, 40);
    tileSource->want(tiles);
    CHECK(painted == someTiles(5, 6));
    CHECK(tileSource->status() == tiles::TileSourceStatus{.queued = 34, .active = 6, .busy = true});
    requireTiles(rig.settle(*tileSource), tiles);
    CHECK(painted == tiles);
}

}  // namespace
}  // namespace geodrape::test
