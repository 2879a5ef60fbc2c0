#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <filesystem>

#include "formats/tiles/grid_block.hpp"
#include "formats/tiles/pmtiles.hpp"
#include "formats/tiles/pmtiles_writer.hpp"
#include "geo/geoid.hpp"
#include "net/network.hpp"
#include "support/eventually.hpp"
#include "support/loopback_server.hpp"
#include "support/made_terrain.hpp"
#include "support/random.hpp"
#include "support/scratch_folder.hpp"
#include "terrain/fusion/height_probe.hpp"
#include "terrain/grid_builder.hpp"
#include "terrain/height_block_stream.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::net;
using namespace geodrape::formats;
using namespace geodrape::tiles;
using namespace geodrape::terrain;
using Catch::Contains;
using test::hills;
using test::Landscape;

namespace {

Landscape level(double heightM) {
    return [heightM](double, double) { return heightM; };
}

test::LoopbackServer::Handler serveTiles(const Landscape& landscape, int sidePx = 64, bool terrarium = true,
                                         int blackZoom = -1) {
    return [=](const test::HttpRequest& request) {
        TileId tile;
        if (std::sscanf(request.target.c_str(), "/%d/%u/%u", &tile.zoom, &tile.x, &tile.y) != 3)
            return test::HttpAnswer{404};
        return test::HttpAnswer{
            200, test::encodedTile(tile.zoom == blackZoom ? level(NAN) : landscape, tile, sidePx, terrarium)};
    };
}

struct Heights {
    void add(const std::string& source) {
        const auto opened = openHeights(source, network);
        terrain.inputs.push_back({opened, opened->info.adds});
    }
    /// 128 pixels of about 11 m, from 47 N and this longitude.
    std::string writeGrid(const Landscape& landscape, double westDeg = 11) {
        return folder.write(fmt::format("dem{}.asc", ++files), test::asciiGrid(landscape, westDeg, 47, 1e-4, 128)) +
               "#crs=EPSG:4326";
    }
    std::vector<double> along(const std::vector<Geodetic>& places) {
        HeightProbe probe(terrain, workers, network, progress);
        const std::vector<double> heights = probe.heightsM(places);
        problems = probe.problems();
        return heights;
    }
    double at(double latDeg, double lonDeg) { return along({{latDeg, lonDeg}}).at(0); }
    /// From west to east in steps of a quarter of a grid's pixel.
    std::vector<double> across(double latDeg, double westDeg, double eastDeg) {
        std::vector<Geodetic> places;
        for (int i = 0; westDeg + i * 2.5e-5 < eastDeg; ++i) places.push_back({latDeg, westDeg + i * 2.5e-5});
        return along(places);
    }
    std::shared_ptr<const Ground> settle(HeightBlockStream& stream, const Camera& camera) const {
        std::shared_ptr<const Ground> ground;
        stream.setTerrain(terrain, {});
        REQUIRE(test::eventually([&] {
            ground = stream.update({{camera, {160, 120}}}, 1 << 18);
            return !stream.status().busy;
        }));
        return ground;
    }

    test::ScratchFolder folder;
    Network network{{.cacheDir = folder.path("cache")}};
    JobPool workers;
    Progress progress;
    Terrain terrain;
    std::vector<std::string> problems;
    int files = 0;
};

double largestStep(const std::vector<double>& heights) {
    double largest = 0;
    for (size_t i = 1; i < heights.size(); ++i)
        largest = std::max(largest, std::isnan(heights[i]) ? INFINITY : std::abs(heights[i] - heights[i - 1]));
    return largest;
}

}  // namespace

TEST_CASE_METHOD(Heights,
                 "tiles give heights between their pixels, in either encoding and any size, also at 180 degrees") {
    const auto [sidePx, terrarium, blackZoom] =
        GENERATE(std::tuple(256, true, -1), std::tuple(128, false, -1), std::tuple(128, true, 15));
    const Landscape wavy = [](double latDeg, double lonDeg) {
        return hills(latDeg, std::remainder(lonDeg - 180, 360));
    };
    const test::LoopbackServer server(serveTiles(wavy, sidePx, terrarium, blackZoom));
    add(server.url("/{z}/{x}/{y}.png"));
    const std::vector<Geodetic> places{
        {-16.8, 180}, {-16.8, -180}, {-16.80001, 179.99999}, {-16.801, -179.9991}, {mercatorLatDeg(0.375), 45}};
    const std::vector<double> heights = along(places);
    for (size_t i = 0; i < places.size(); ++i)
        CHECK(heights[i] == Approx(wavy(places[i].latDeg, places[i].lonDeg)).margin(0.1));
    CHECK(std::isnan(at(86, 0)));
}

TEST_CASE_METHOD(Heights,
                 "a finer file wins, and is feathered at its edge and round its hole, but not into its neighbour") {
    terrain.inputs.push_back({test::madeHeights(level(100), 10)});
    add(writeGrid(
        [](double latDeg, double lonDeg) { return std::hypot(latDeg - 47.003, lonDeg - 11.006) < 0.001 ? NAN : 140; }));
    add(writeGrid(level(140), 11.0128));
    if (GENERATE(false, true)) std::ranges::reverse(terrain.inputs);
    CHECK(at(47.003, 11.003) == Approx(140));
    CHECK(at(47.003, 11.006) == Approx(100));
    CHECK(at(47.003, 10.9999) == Approx(100));
    CHECK(largestStep(across(47.003, 10.999, 11.027)) < 5);
    CHECK(largestStep(across(47.009, 11.01, 11.016)) < 1e-6);
}

TEST_CASE_METHOD(Heights,
                 "with nothing beneath, a file is exact to its edge, and a hole is no data but is drawn closed") {
    add(writeGrid([](double latDeg, double lonDeg) {
        return std::hypot(latDeg - 47.003, lonDeg - 11.006) < 4e-4 ? NAN : hills(latDeg, lonDeg);
    }));
    CHECK(at(47.00005, 11.00005) == Approx(hills(47.00005, 11.00005)).margin(1e-3));
    CHECK(std::isnan(at(47.003, 11.006)));
    CHECK(std::isnan(at(47.003, 10.99999)));

    HeightBlockStream stream({workers, network, {}});
    const auto ground = settle(stream, {{47.003, 11.006, hills(47.003, 11.006) + 200}});
    CHECK(ground->heightM(47.003, 11.006) == Approx(hills(47.003, 11.006)).margin(3));
    CHECK_FALSE(ground->hasData(47.003, 11.006));
    CHECK(ground->hasData(47.003, 11.005));
    CHECK(ground->heightM(48, 11) == 0);
}

TEST_CASE_METHOD(Heights, "a file can be added, be in feet or over the ellipsoid, or be declared coarse") {
    terrain.inputs.push_back({test::madeHeights(level(100), 10)});
    const auto [setting, heightM] =
        GENERATE(std::pair("blend=add", 600.0), std::pair("unit=ft", 152.4), std::pair("resolution=900", 100.0),
                 std::pair("heights=ellipsoid", 500 - Geoid().seaOverEllipsoidM(47.006, 11.006)));
    add(writeGrid(level(500)) + "," + setting);
    CHECK(at(47.006, 11.006) == Approx(heightM).margin(0.01));
}

TEST_CASE_METHOD(Heights, "no tile is fetched for ground that a finer file covers") {
    const test::LoopbackServer server(serveTiles(level(100)));
    add(server.url("/{z}/{x}/{y}.png#maxzoom=9"));
    add(writeGrid(level(140)));
    CHECK(at(47.006, 11.006) == Approx(140));
    CHECK(server.requests().empty());
}

TEST_CASE_METHOD(Heights, "the sea is flat unless its floor is asked for, and land below it stays") {
    terrain.inputs.push_back({test::madeHeights(level(-400), 8)});
    CHECK(at(30, -40) == 0);
    CHECK(at(32.1, 34.7) == 0);
    CHECK(at(31.5, 35.5) == Approx(-400));
    CHECK(at(42, 50.5) == -28);
    CHECK(at(-28.4, 137.3) < -15);
    CHECK(at(52.3, 4.7) < -6);
    terrain.seaFloor = true;
    CHECK(at(30, -40) == Approx(-400));
    // A harbour's soundings.
    terrain = {};
    add(writeGrid(level(-55)));
    CHECK(at(47.006, 11.006) == Approx(-55));
}

TEST_CASE_METHOD(Heights, "while a server is down the rest shows, and its heights come when it is back") {
    test::LoopbackServer server(serveTiles(level(100)));
    server.stop();
    add(server.url("/{z}/{x}/{y}.png#maxzoom=6"));
    add(writeGrid(level(140)));
    CHECK(std::isnan(at(47.02, 11)));
    REQUIRE(problems.size() == 1);
    CHECK_THAT(problems[0], Contains(server.host()));

    HeightBlockStream stream({workers, network, {}});
    const Camera camera{{47.006, 11.006, 4000}};
    std::shared_ptr<const Ground> ground = settle(stream, camera);
    CHECK(ground->heightM(47.006, 11.006) == Approx(140));
    CHECK_FALSE(ground->hasData(47.018, 11.006));
    CHECK(stream.status().problems.size() == 1);
    server.start();
    CHECK(test::eventually([&] { return settle(stream, camera)->heightM(47.018, 11.006) == Approx(100); }));
    CHECK(stream.status().problems.empty());
    CHECK(stream.status().tileBytes < 1 << 20);
}

TEST_CASE_METHOD(Heights, "the world's tiles leave no pit at a pole") {
    terrain.inputs.push_back(
        {test::madeHeights([](double, double lonDeg) { return 2500 + 500 * std::sin(toRadians(lonDeg)); }, 4)});
    HeightBlockStream stream({workers, network, {}});
    const auto ground = settle(stream, {{-89, 0, 1e6}});
    for (const double latDeg : {-84.0, -85.1, -87.0, -90.0})
        CHECK(ground->heightM(latDeg, 70) == Approx(2900).margin(100));
}

TEST_CASE_METHOD(Heights, "a picture, or a raster with no place, is refused by name and cause") {
    Image white(256, 256);
    std::ranges::fill(white.rgba, 255);
    folder.write("tiles/3/2/1.png", encodePng(white));
    folder.write("photo.wld", "0.001\n0\n0\n-0.001\n11\n47\n");
    CHECK_THROWS_WITH(add(folder.path("tiles")), Contains("tiles: it is a picture"));
    CHECK_THROWS_WITH(add(folder.path("tiles#encoding=mapbox")), Contains("tiles: its colours are no heights"));
    CHECK_THROWS_WITH(add(folder.write("photo.png", encodePng(white)) + "#crs=EPSG:4326"),
                      Contains("photo.png: it is a picture"));
    CHECK_THROWS_WITH(add(folder.write("loose.png", encodePng(white))), Contains("loose.png: it has no place"));
    CHECK_THROWS_WITH(add(folder.write("dem.asc", test::asciiGrid(hills, 11, 47, 1e-4, 4))),
                      Contains("dem.asc: it has no place"));
    CHECK_THROWS_WITH(add("osm"), Contains("osm: it is a picture"));

    CHECK(holdsHeights(writeGrid(hills), network));
    CHECK(holdsHeights(folder.path("tiles#encoding=terrarium"), network));
    CHECK_FALSE(holdsHeights(folder.path("photo.png#crs=EPSG:4326"), network));
    CHECK_FALSE(holdsHeights(folder.path("tiles"), network));
}

TEST_CASE("a grid's block keeps every bit, and one that is damaged or newer is refused") {
    test::Random random(3);
    std::vector<float> heights(size_t{gridBlockSide} * gridBlockSide);
    for (size_t i = 0; i < heights.size(); ++i)
        heights[i] =
            i < 999 ? std::bit_cast<float>(static_cast<uint32_t>(random.bits())) : static_cast<float>(i % 257) - 99;
    Bytes block = packGridBlock(heights);
    CHECK(block.size() < 4 * heights.size() / 10);
    CHECK(std::ranges::equal(std::as_bytes(std::span(heights)),
                             std::as_bytes(std::span<const float>(unpackGridBlock(block, "a")))));
    block[block.size() / 2] ^= 1U;
    CHECK_THROWS_WITH(unpackGridBlock(block, "a.gdgrid"), Contains("a.gdgrid") && Contains("damaged"));
    block[6] = 2;
    CHECK_THROWS_WITH(unpackGridBlock(block, "a.gdgrid"), Contains("version 2"));
}

TEST_CASE_METHOD(Heights,
                 "a built grid gives its sources' heights, from the disk and by ranges, across a corner of the cube") {
    const std::string source =
        folder.write("corner.asc", test::asciiGrid(hills, 44.99, 35.255, 2e-4, 100)) + "#crs=EPSG:4326,credit=A & B";
    add(source);
    const std::string path = folder.path("corner.gdgrid");
    buildGrid(terrain, {path}, {workers, network, {}}, progress);
    const test::LoopbackServer server([content = std::string(asText(openFile(path)->readAll()))](const auto& request) {
        return test::serveFile(request, content);
    });
    for (const std::string& built : {path, server.url("/corner")}) {
        terrain = {};
        add(built);
        CHECK(terrain.inputs[0].source->info.credit == "A & B");
        test::Random random(4);
        std::vector<Geodetic> places{{35.2643897, 45}};
        while (places.size() < 30) places.push_back({random.between(35.256, 35.274), random.between(44.991, 45.009)});
        const std::vector<double> heights = along(places);
        for (size_t i = 0; i < places.size(); ++i)
            CHECK(heights[i] == Approx(hills(places[i].latDeg, places[i].lonDeg)).margin(0.15));
        CHECK(std::isnan(at(35.28, 45)));
    }
    CHECK(holdsHeights(folder.write("renamed.pmtiles", openFile(path)->readAll()), network));
    CHECK_THROWS_WITH(openMap(path, {workers, network, {}}), Contains("--terrain"));
}

TEST_CASE_METHOD(Heights, "a build that is too large, empty or cancelled leaves what was there") {
    const std::string path = folder.write("out/old.gdgrid", "old");
    const auto build = [&](const std::optional<GeoBox>& area) {
        buildGrid(terrain, {path, area}, {workers, network, {}}, progress);
    };
    terrain.inputs.push_back({test::madeHeights(level(NAN), 2)});
    CHECK_THROWS_WITH(buildGrid(terrain, {path, {}, 1}, {workers, network, {}}, progress),
                      Contains("old.gdgrid") && Contains("--area"));
    CHECK_THROWS_WITH(build(GeoBox{11, 47, 11.0001, 47.0001}), Contains("would be empty"));
    progress.cancel();
    CHECK_THROWS_AS(build(GeoBox{11, 47, 11.0001, 47.0001}), Cancelled);
    CHECK(asText(openFile(path)->readAll()) == "old");
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path("out")), {}) == 1);
}

TEST_CASE_METHOD(Heights, "an archive of many tiles gets leaf directories, and finds each tile") {
    test::Random random(8);
    std::map<TileId, std::string> tiles;
    PmtilesWriter writer(folder.path("many.pmtiles"), PmtilesContent::Other);
    while (tiles.size() < 9000) {
        const auto [entry, isNew] = tiles.try_emplace({20, random.below(1 << 20), random.below(1 << 20)},
                                                      std::to_string(random.bits() >> random.below(60)));
        if (isNew) writer.add(entry->first, asBytes(entry->second));
    }
    writer.finish({.name = "many"});
    const auto file = openFile(folder.path("many.pmtiles"));
    CHECK(loadLittle<uint64_t>(file->read(48, 8).data()) > 0);
    const Pmtiles archive(file);
    CHECK(
        std::ranges::all_of(tiles, [&](const auto& tile) { return asText(archive.read(tile.first)) == tile.second; }));
    CHECK(archive.read({20, 0, 0}).empty());
}
