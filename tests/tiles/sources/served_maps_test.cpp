#include <catch2/catch.hpp>
#include <filesystem>
#include <set>

#include "support/eventually.hpp"
#include "support/random.hpp"
#include "tile_source_rig.hpp"

namespace geodrape::test {
namespace {

using namespace std::chrono_literals;
using Catch::Contains;

constexpr geo::TileId someTile{3, 1, 2};

struct Served {
    LoopbackServer server{serveTile};
    ScratchFolder cache;
    net::NetworkOptions cached{.cacheDir = cache.path()};
    std::string map = server.url("/map/{z}/{x}/{y}.png");

    void serveAlways(const HttpAnswer& answer) {
        server.setHandler([answer](const HttpRequest&) { return answer; });
    }
    /// Leaves a tile in the cache that is stale at once.
    void cacheStale(geo::TileId tile) {
        serveAlways({200, tilePng(tile), {{"ETag", "\"1\""}, {"Cache-Control", "max-age=0"}}});
        REQUIRE(TileSourceRig(cached).loadOne(map, tile));
        server.forgetRequests();
    }
};

TEST_CASE_METHOD(Served, "each tile is asked for once, and a second run asks for nothing") {
    const std::vector<geo::TileId> tiles = someTiles(4, 30);
    for (int run = 0; run < 2; ++run) {
        TileSourceRig rig(cached);
        const auto tileSource = rig.open(map);
        tileSource->want(tiles);
        requireTiles(rig.load(*tileSource, tiles), tiles);
        CHECK(tileSource->status() == tiles::TileSourceStatus{});
        CHECK(server.requests().size() == tiles.size());
    }
    CHECK_THAT(server.requests().front().header("user-agent"), Catch::StartsWith("geodrape/"));
}

TEST_CASE_METHOD(Served, "tiles are asked for most needed first, and only those that can exist") {
    TileSourceRig rig({.connectionsPerHost = 1});
    const std::vector<geo::TileId> tiles{{5, 9, 9}, {2, 0, 1}, {2, 4, 0}, {7, 3, 3}, {9, 0, 0}, {0, 0, 0}};
    const Arrivals arrivals = rig.load(*rig.open(map + "#maxzoom=8"), tiles);
    std::vector<geo::TileId> asked;
    std::ranges::transform(server.requests(), std::back_inserter(asked), tileAskedBy);
    CHECK(asked == std::vector<geo::TileId>{{5, 9, 9}, {2, 0, 1}, {7, 3, 3}, {0, 0, 0}});
    CHECK_FALSE(arrivals.at({9, 0, 0}));
}

TEST_CASE_METHOD(Served, "tiles that are no longer wanted are dropped, even under way") {
    server.setHandler([](const HttpRequest& request) {
        return tileAskedBy(request).zoom == 6 ? HttpAnswer{.delay = 1h} : serveTile(request);
    });
    TileSourceRig rig;
    const auto tileSource = rig.open(map);
    tileSource->want(someTiles(6, 100));
    REQUIRE(eventually([&] { return server.requests().size() == 6; }));
    tileSource->want({});
    CHECK(tileSource->status() == tiles::TileSourceStatus{});
    const Arrivals arrivals = rig.load(*tileSource, {someTile});
    CHECK(arrivals.size() == 1);
    requireTiles(arrivals, {someTile});
    CHECK(server.requests().size() <= 19);
}

TEST_CASE_METHOD(Served, "no such tile is an answer, and is remembered") {
    serveAlways({GENERATE(200, 204, 400, 404, 410)});
    CHECK_FALSE(TileSourceRig(cached).loadOne(map, someTile));
    CHECK_FALSE(TileSourceRig(cached).loadOne(map, someTile));
    CHECK(server.requests().size() == 1);
}

TEST_CASE_METHOD(Served, "a first try that fails is repeated, and leaves nothing bad in the cache") {
    const std::string png = tilePng({0, 0, 0});
    std::string garbled = png;
    std::fill_n(garbled.begin() + 41, 200, '\xFF');
    const std::vector<HttpAnswer> faults{{500},
                                         {.body = png, .cutAfter = 100},
                                         {200, png.substr(0, png.size() - 20)},
                                         {200, "<html>Sign in</html>", {{"Content-Type", "text/html"}}},
                                         {200, R"({"error": "later"})"},
                                         {200, garbled},
                                         {302, "", {{"Location", "file://" + cache.write("tile.png", png)}}},
                                         {304}};
    server.setHandler([faults, seen = std::set<geo::TileId>()](const HttpRequest& request) mutable {
        const geo::TileId tile = tileAskedBy(request);
        return seen.insert(tile).second ? faults.at(tile.x) : serveTile(request);
    });
    const std::vector<geo::TileId> tiles = someTiles(3, 8);
    for (int run = 0; run < 2; ++run) {
        TileSourceRig rig(cached);
        requireTiles(rig.load(*rig.open(map), tiles), tiles);
        CHECK(server.requests().size() == 2 * tiles.size());
    }
}

TEST_CASE_METHOD(Served, "a tile that keeps failing is given up and told, while the others come") {
    const std::string huge = pngOf(formats::Image(2049, 1));
    server.setHandler([huge](const HttpRequest& request) {
        return tileAskedBy(request) == someTile ? HttpAnswer{200, huge} : serveTile(request);
    });
    TileSourceRig rig;
    const auto tileSource = rig.open(map);
    requireTiles(rig.load(*tileSource, {someTile, {1, 0, 0}}), {{1, 0, 0}});
    CHECK_THAT(tileSource->status().problem, Contains(server.host()) && Contains("2049x1") && Contains("tile 3/1/2"));
    tileSource->want({});
    CHECK(tileSource->status().problem.empty());
}

TEST_CASE_METHOD(Served,
                 "a closed port is told, cached tiles still come, and the map fills in when the server returns") {
    REQUIRE(TileSourceRig(cached).loadOne(map + "?key=hush-hush", someTile));
    server.stop();
    TileSourceRig rig(cached);
    const auto tileSource = rig.open(map + "?key=hush-hush");
    const std::vector<geo::TileId> missing = someTiles(5, 25);
    std::vector<geo::TileId> tiles = missing;
    tiles.push_back(someTile);
    requireTiles(rig.load(*tileSource, tiles), {someTile});
    CHECK_THAT(tileSource->status().problem, Contains(server.host() + " cannot be reached: connection refused"));
    CHECK_THAT(tileSource->status().problem + tileSource->info().name + tileSource->info().credit, !Contains("hush"));

    server.start();
    Arrivals arrivals;
    REQUIRE(eventually([&] {
        arrivals.merge(rig.settle(*tileSource));
        return arrivals.size() == missing.size();
    }));
    requireTiles(arrivals, missing);
    CHECK(tileSource->status() == tiles::TileSourceStatus{});
}

TEST_CASE_METHOD(Served, "Retry-After pauses every request to the server") {
    server.setHandler([refused = false](const HttpRequest& request) mutable {
        return std::exchange(refused, true) ? serveTile(request) : HttpAnswer{429, "", {{"Retry-After", "1"}}};
    });
    TileSourceRig rig({.connectionsPerHost = 1});
    requireTiles(rig.load(*rig.open(map), someTiles(2, 5)), someTiles(2, 5));
    const std::vector<HttpRequest> requests = server.requests();
    REQUIRE(requests.size() == 6);
    CHECK(requests[1].time - requests[0].time >= 1s);
}

TEST_CASE_METHOD(Served, "a block ends the asking, is told, and is not cached") {
    serveAlways(GENERATE(HttpAnswer{403}, HttpAnswer{418}, HttpAnswer{200, tilePng({}), {{"X-Blocked", "yes"}}}));
    TileSourceRig rig(cached);
    const auto tileSource = rig.open(map);
    CHECK(rig.load(*tileSource, someTiles(4, 100)).empty());
    CHECK(rig.load(*tileSource, someTiles(5, 100)).empty());
    CHECK_THAT(tileSource->status().problem, Contains(server.host()) && Contains("blocked"));
    CHECK(server.requests().size() <= 6);

    server.setHandler(serveTile);
    requireTiles(rig.load(*rig.open(map), someTiles(4, 6)), someTiles(4, 6));
}

TEST_CASE_METHOD(Served, "a silent server is named") {
    serveAlways({.delay = 1h});
    TileSourceRig rig;
    const auto tileSource = rig.open(map);
    tileSource->want(std::vector{someTile});
    REQUIRE(eventually([&] { return !tileSource->status().problem.empty(); }));
    CHECK_THAT(tileSource->status().problem, Contains(server.host() + " is slow to answer"));
    CHECK(tileSource->status().busy);
}

TEST_CASE_METHOD(Served, "a stale tile serves while it is revalidated") {
    cacheStale(someTile);
    TileSourceRig rig(cached);
    const auto tileSource = rig.open(map);
    const auto colours = [&] {
        std::vector<Colour> taken;
        tileSource->want(std::vector{someTile});
        REQUIRE(eventually([&] {
            while (const auto arrival = tileSource->take()) taken.push_back(colourAt(*arrival->pixels));
            tileSource->want(taken.empty() ? std::vector{someTile} : std::vector<geo::TileId>{});
            return !tileSource->status().busy;
        }));
        CHECK(tileSource->status().problem.empty());
        return taken;
    };
    SECTION("and is confirmed") {
        serveAlways({304, "", {{"Cache-Control", "max-age=600"}}});
        CHECK(colours() == std::vector{colourOf(someTile)});
        CHECK(colours() == std::vector{colourOf(someTile)});
        REQUIRE(server.requests().size() == 1);
        CHECK(server.requests()[0].header("if-none-match") == "\"1\"");
    }
    SECTION("and comes once more if it has changed") {
        serveAlways({200, tilePng({1, 1, 1})});
        CHECK(colours() == std::vector{colourOf(someTile), colourOf({1, 1, 1})});
    }
    SECTION("and stays when that fails") {
        server.stop();
        CHECK(colours() == std::vector{colourOf(someTile)});
    }
}

TEST_CASE_METHOD(Served, "offline, stale tiles serve and the others are absent") {
    cacheStale(someTile);
    TileSourceRig rig({.cacheDir = cache.path(), .offline = true});
    CHECK(rig.loadOne(map, someTile));
    CHECK_FALSE(rig.loadOne(map, {1, 0, 0}));
    CHECK(server.requests().empty());
}

TEST_CASE_METHOD(Served, "a tile of 512 pixels is four tiles one zoom finer") {
    server.setHandler([](const HttpRequest& request) {
        const geo::TileId tile = tileAskedBy(request);
        return tile.zoom > 3 ? HttpAnswer{404} : HttpAnswer{200, tilePng(tile, 512)};
    });
    TileSourceRig rig(cached);
    const auto tileSource = rig.open(map + "#maxzoom=6");
    // The size is not known yet, and the server has no zoom 4.
    const Arrivals first = rig.load(*tileSource, {{4, 0, 0}, {0, 0, 0}, {1, 1, 0}});
    requireTiles(first, {{4, 0, 0}, {1, 1, 0}});
    CHECK(colourAt(*first.at({0, 0, 0}), 64, 192) == colourOf({1, 0, 1}));
    CHECK(tileSource->info().maxZoom == 7);

    server.forgetRequests();
    const std::vector<geo::TileId> quarters{someTile.child(0), someTile.child(1), someTile.child(2), someTile.child(3)};
    requireTiles(rig.load(*tileSource, quarters), quarters);
    REQUIRE(server.requests().size() == 1);
    CHECK(tileAskedBy(server.requests()[0]) == someTile);
}

TEST_CASE_METHOD(Served, "TileJSON names the tiles, and its key stays out of the cache") {
    server.setHandler([](const HttpRequest& request) {
        if (!request.target.starts_with("/town/tiles.json")) return serveTile(request);
        return HttpAnswer{200, R"({"tilejson": "3.0.0", "name": "Town", "scheme": "tms", "minzoom": 2, "maxzoom": 9,
            "tiles": ["{z}/{x}/{y}.png?key=hush-hush"], "bounds": [-170, 0, -10, 80],
            "attribution": "<a href=\"x\">&copy; Town</a>"})"};
    });
    for (const bool offline : {false, true}) {
        TileSourceRig rig({.cacheDir = cache.path(), .offline = offline});
        const auto tileSource = rig.open(server.url("/town/tiles.json?key=hush-hush"));
        CHECK(tileSource->info().name == "Town");
        CHECK(tileSource->info().credit == "© Town");
        CHECK(tileSource->info().maxZoom == 9);
        CHECK(colourAt(*rig.load(*tileSource, {someTile, {3, 7, 7}}).at(someTile)) == colourOf({3, 1, 5}));
    }
    REQUIRE(server.requests().size() == 2);
    CHECK(server.requests()[1].target == "/town/3/1/5.png?key=hush-hush");
    for (const auto& file : std::filesystem::directory_iterator(cache.path())) {
        CHECK(asText(openFile(file.path())->readAll()).find("hush") == std::string_view::npos);
    }
}

TEST_CASE_METHOD(Served, "TileJSON that is no map is refused by name and cause") {
    const auto [json, cause] = GENERATE(table<const char*, const char*>(
        {{R"({"tiles": ["/{z}/{x}/{y}"], "vector_layers": [{"id": "roads"}]})", "vector tiles"},
         {R"({"tiles": ["file:///tiles/{z}/{x}/{y}.png"]})", "not at an http"},
         {R"({"type": "FeatureCollection"})", "names no tiles"},
         {R"({"tiles": [)", "malformed"}}));
    serveAlways({200, json});
    CHECK_THROWS_WITH(TileSourceRig().open(server.url("/planet")), Contains(server.host()) && Contains(cause));
}

TEST_CASE_METHOD(Served, "a moving view gets its tiles in the end, and a source can be destroyed at any moment") {
    const int sidePx = GENERATE(256, 512);
    server.setHandler([sidePx, made = std::map<geo::TileId, std::string>()](const HttpRequest& request) mutable {
        std::string& png = made[tileAskedBy(request)];
        if (png.empty()) png = tilePng(tileAskedBy(request), sidePx);
        return HttpAnswer{200, png};
    });
    Random random(7);
    TileSourceRig rig(cached);
    for (int round = 0; round < 4; ++round) {
        const auto tileSource = rig.open(map);
        std::vector<geo::TileId> tiles;
        for (int frame = 0; frame < 30; ++frame) {
            tiles.resize(random.below(12));
            for (geo::TileId& tile : tiles) tile = {3, random.below(4), random.below(4)};
            tileSource->want(tiles);
            std::this_thread::sleep_for(std::chrono::microseconds(random.below(2000)));
            if (const auto arrival = tileSource->take()) CHECK(std::ranges::count(tiles, arrival->tile) > 0);
        }
        if (round % 2 == 1) requireTiles(rig.load(*tileSource, tiles), tiles);
    }
}

}  // namespace
}  // namespace geodrape::test
