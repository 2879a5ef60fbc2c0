#include <catch2/catch.hpp>
#include <filesystem>

#include "app/options.hpp"
#include "app/process.hpp"
#include "net/database.hpp"
#include "support/las_writer.hpp"
#include "support/loopback_server.hpp"
#include "support/made_terrain.hpp"
#include "support/stage.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::net;
using namespace geodrape::formats;
using namespace geodrape::scene;
using namespace geodrape::app;
using Catch::Contains;
using test::colourAt;
using test::Words;

namespace {

struct Running {
    struct Ended {
        int status;
        std::string output;
        std::string errors;
    };

    Ended run(Words words, const test::Environment& environment = {}) const {
        words.insert(words.begin(), GEODRAPE_PROGRAM);
        test::Process process(words, home, environment);
        return {process.wait(), process.output(), process.errors()};
    }

    Ended render(Words words) const {
        words.insert(words.begin(), {"render", "-o", home.path("out.png"), "--size", "320x240", "--terrain", "none"});
        return run(words);
    }

    Image picture() const { return decodeImage(openFile(home.path("out.png"))->readAll(), "out.png", 4096); }

    /// 100 m square, in Vienna.
    std::string writeScan() const {
        std::vector<FilePoint> points;
        points.reserve(10000);
        for (int i = 0; i < 10000; ++i) points.push_back({{601800 + i % 100, 5339400 + int{i / 100}, 170}});
        return home.write("scan.LAS",
                          test::writeLas(points, {.records = {test::geoKeyRecord({{1024, 1}, {3072, 32633}})}}));
    }

    test::ScratchFolder home;
    test::LoopbackServer server{[png = encodePng(test::solidTile({250, 200, 0, 255}))](const test::HttpRequest&) {
        return test::HttpAnswer{200, std::string(asText(png)), {{"Cache-Control", "max-age=600"}}};
    }};
    std::string map = server.url("/{z}/{x}/{y}.png?key=SECRET");
};

bool isOneLine(const std::string& text) {
    return std::ranges::count(text, '\n') == 1;
}

}  // namespace

TEST_CASE("options stand before or after files, and a value may start with a minus") {
    const Options options = parseCommandLine(
        {"render", "--map", "a", "one.las", "--camera", "-33.9,511.2e-1,900,370,-45", "--map", "b", "two.obj",
         "--fov=30", "--bounds", "-180,-1,180,1", "--color", "FF8000", "-o", "x.png", "--size", "64X32"});
    CHECK(options.files == Words{"one.las", "two.obj"});
    CHECK(options.maps == Words{"a", "b"});
    CHECK(options.camera == Camera{{-33.9, 51.12, 900}, 10, -45, 30});
    CHECK(options.placing.bounds == GeoBox{-180, -1, 180, 1});
    CHECK(options.colouring == Colouring{ColourMode::Solid, {255, 128, 0}, 0});
    CHECK(options.sizePx == glm::ivec2(64, 32));
}

TEST_CASE("wrong usage names the option") {
    const auto [option, value] = GENERATE(table<std::string, std::string>({{"--camera", "1,2,3"},
                                                                           {"--camera", "91,0,1,0,0"},
                                                                           {"--camera", "0,0,nan,0,0"},
                                                                           {"--size", "0x5"},
                                                                           {"--size", "99999x5"},
                                                                           {"--fov", "180"},
                                                                           {"--color", "red"},
                                                                           {"--background", "12345"},
                                                                           {"--memory", "3"},
                                                                           {"--bounds", "1,5,2,4"},
                                                                           {"--origin", "5"},
                                                                           {"--up", "x"},
                                                                           {"--heights", "geoid"},
                                                                           {"--exaggeration", "0"},
                                                                           {"--json", "x"}}));
    CHECK_THROWS_AS(parseCommandLine({option, value}), UsageError);
    CHECK_THROWS_WITH(parseCommandLine({option, value}), Contains(option));
}

TEST_CASE_METHOD(Running, "a scan is framed in its own place under a downloaded map, which the cache then serves") {
    const Words words{writeScan(), "--map", map, "--flat", "--no-globe", "--stats", home.path("stats.json"),
                      "--frames",  "3"};
    const Ended first = render(words);
    CHECK((first.status == 0 && first.errors.empty() && first.output.empty()));
    CHECK(colourAt(picture(), {160, 120}) == Rgb{250, 200, 0});
    CHECK(colourAt(picture(), {2, 2}) == Rgb{0, 0, 0});
    CHECK_THAT(std::string(asText(openFile(home.path("stats.json"))->readAll())),
               Catch::Matches(
                   R"(\{"settle_ms": [\d.]+, "draw_calls": \d+, "frame_ms": \{"p50": [\d.]+, "p99": [\d.]+\}\}\n)"));
    const auto requests = server.requests();
    CHECK(std::ranges::any_of(requests,
                              [](const auto& request) { return request.target.starts_with("/15/17874/11363."); }));
    CHECK_THAT(requests.at(0).header("user-agent"), Catch::StartsWith("geodrape/"));

    server.forgetRequests();
    CHECK(render(words).status == 0);
    CHECK(server.requests().empty());
}

TEST_CASE_METHOD(Running, "with the server out of reach, the picture shows the built-in Earth and the status is 3") {
    server.stop();
    const Ended ended = render({"--map", map, "--camera", "24,10,3e6,0,-90"});
    CHECK(ended.status == 3);
    CHECK_THAT(ended.errors, Contains(server.host()) && Contains("cannot be reached") && !Contains("SECRET"));
    const Rgb sahara = colourAt(picture(), {160, 120});
    CHECK(sahara[0] > sahara[2] + 30);
}

TEST_CASE_METHOD(Running, "a server that never answers costs the timeout, for tiles and for a description alike") {
    server.setHandler([](const test::HttpRequest&) { return test::HttpAnswer{.delay = std::chrono::minutes(10)}; });
    const Ended ended = render({"--map", GENERATE(false, true) ? map : server.url("/map.json"), "--timeout", "0.5"});
    CHECK(ended.status == 3);
    CHECK_THAT(ended.errors, Contains(server.host()) && Contains("after 0.5 s"));
}

TEST_CASE_METHOD(Running, "a picture carries the map's credit, unless it is flat") {
    const auto darkPixels = [&] {
        const Image image = picture();
        int count = 0;
        for (int i = 0; i < 320 * 40; ++i) count += colourAt(image, {i % 320, 200 + i / 320})[0] < 120 ? 1 : 0;
        return count;
    };
    REQUIRE(render({"--map", map, "--camera", "48,16,500,0,-90"}).status == 0);
    CHECK(darkPixels() > 100);
    REQUIRE(render({"--map", map, "--camera", "48,16,500,0,-90", "--flat"}).status == 0);
    CHECK(darkPixels() == 0);
}

TEST_CASE_METHOD(Running, "the demo needs no network") {
    // A request for any server would come to this proxy.
    const test::Environment proxy{{"http_proxy", server.url("")}, {"https_proxy", server.url("")}};
    const Ended ended = run({"render", "--demo", "-o", home.path("out.png"), "--size", "320x240"}, proxy);
    CHECK((ended.status == 0 && ended.errors.empty()));
    CHECK(server.requests().empty());
    CHECK(test::difference(colourAt(picture(), {160, 200}), colourAt(picture(), {160, 2})) > 20);
}

TEST_CASE_METHOD(Running, "figures can go to standard output, also when that is a file") {
    const Ended ended = render({"--map", "none", "--stats", "/dev/stdout"});
    CHECK_THAT(ended.output, Catch::StartsWith("{\"settle_ms\""));
}

TEST_CASE_METHOD(Running, "info answers on standard output") {
    const Ended ended = run({"info", "--json", writeScan()});
    CHECK(ended.status == 0);
    CHECK_THAT(ended.output, Contains("10000") && Contains("EPSG:32633"));
    CHECK_THAT(run({"--version"}).output, Catch::StartsWith("geodrape "));
    CHECK_THAT(run({"render", "--help"}).output, Contains("--timeout"));
}

TEST_CASE_METHOD(Running, "info reads a vector file, and the help lists the formats") {
    const std::string plot = home.write("plot.geojson", R"({"type": "Point", "coordinates": [16, 48]})");
    const Ended ended = run({"info", "--offline", plot});
    CHECK(ended.status == 0);
    CHECK_THAT(ended.output, Contains("GeoJSON") && Contains("1 feature"));
    CHECK_THAT(run({"--help"}).output, Contains(".tsv") && Contains(".dem") && Contains("geodrape render"));
    CHECK_THAT(run({"info", "--help"}).output, Contains(".geojson"));
}

TEST_CASE_METHOD(Running, "bad input gets one sentence and the right status") {
    const auto refuses = [](const Ended& ended, int status, const std::string& words) {
        CHECK(ended.status == status);
        CHECK(isOneLine(ended.errors));
        CHECK_THAT(ended.errors, Contains(words));
    };
    refuses(render({"--offline", home.path("gone.las")}), 1, "gone.las: no such file");
    refuses(run({"--offline", home.write("page.ply", "<html>")}), 1, "page.ply");
    refuses(render({"--offline", writeScan(), "--crs", "EPSG:999999"}), 1, "EPSG:999999");
    refuses(render({"--map", home.path("no-tiles")}), 1, "no-tiles");
    refuses(render({"--map", "builtin#opacity=much"}), 2, "opacity");
    refuses(run({"render", "--offline"}), 2, "--output");
    refuses(run({"--offline"}), 1, "no display");
    refuses(run({"render", "--offline", "-o", home.path("out.png")}, {{"MESA_GL_VERSION_OVERRIDE", "3.3"}}), 1,
            "OpenGL 4.5");
    CHECK_FALSE(std::filesystem::exists(home.path("out.png")));
    refuses(run({"render", "--map", "none", "--offline", "-o", home.write("file", "") + "/out.png"}), 1,
            "cannot be written");
}

TEST_CASE_METHOD(Running, "an elevation file is queried, built into a grid, and framed when it is opened") {
    const std::string dem = home.write("dem.asc", test::asciiGrid(test::hills, 11, 47, 1e-4, 64)) + "#crs=EPSG:4326";
    const auto heights = [&](const std::string& source) {
        return run({"query", "height", "--terrain", source, "--at", "47.00305,11.00305", "--at", "-1,2", "--json"});
    };
    const std::string grid = home.path("dem.gdgrid");
    REQUIRE(run({"build", dem, "-o", grid}).status == 0);
    for (const std::string& source : {dem, grid}) {
        const Ended answer = heights(source);
        CHECK(answer.status == 0);
        CHECK(std::stod(answer.output.substr(answer.output.find('[') + 1)) ==
              Approx(test::hills(47.00305, 11.00305)).margin(0.03));
        CHECK_THAT(answer.output, Catch::StartsWith("{\"heights\":[") && Contains(",null],\"sources\":"));
    }
    REQUIRE(render({grid, "--map", "none", "--tint", "0,100"}).status == 0);
    CHECK(colourAt(picture(), {160, 120})[2] > 150);
    CHECK(run({"build", grid, "-o", grid}).status == 1);
    CHECK(run({"build", dem, "-o", home.path("dem.tif")}).status == 2);
    CHECK_THAT(run({"build", dem, "-o", home.path("dem.pmtiles")}).errors, Contains(".gdgrid"));

    server.stop();
    const Ended unanswered = heights(map);
    CHECK(unanswered.status == 3);
    CHECK_THAT(unanswered.errors, Contains(server.host()) && !Contains("SECRET"));
}

TEST_CASE_METHOD(Running, "queries answer from a scan, in text, JSON and files, and say what they need") {
    const std::string scan = writeScan();
    const auto query = [&](Words words) {
        words.insert(words.begin(), "query");
        words.insert(words.end(), {scan, "--terrain", "none"});
        return run(words);
    };
    const std::string west = "48.20005,16.37055";
    const std::string east = "48.20005,16.37095";
    CHECK_THAT(query({"height", "--at", west, "--at", "0,0", "--json"}).output,
               Catch::StartsWith("{\"heights\":[170.0,null],"));
    CHECK_THAT(query({"point", "--at", west}).output, Contains("In the file: 6018") && Contains("Height: 170.00 m"));
    CHECK_THAT(query({"clearance", "--at", west + ",200.48", "--units", "ft"}).output, Catch::StartsWith("100.0"));
    CHECK_THAT(query({"sight", "--from", west + ",180", "--to", east + ",175", "--json"}).output,
               Contains("\"visible\":true,\"hit\":null"));
    CHECK_THAT(query({"sight", "--from", west + ",180", "--to", east + ",160", "--json"}).output,
               Contains("\"visible\":false,\"hit\":[48.2"));
    CHECK_THAT(query({"profile", "--from", west, "--to", east}).output,
               Contains("\n0.000,170.000,48.20005000,16.37055000,\"scan.LAS\"\n"));
    CHECK_THAT(query({"volume", "--at", west, "--at", east, "--at", "48.2002,16.3707", "--base", "171"}).output,
               Contains("Cut: 0.00 m³\nFill: 24"));

    CHECK_THAT(query({"route", "--from", west}).errors, Contains("needs two places"));
    CHECK(query({"clearance", "--at", west}).status == 2);
    CHECK(query({"profile", "--from", west, "--to", east, "-o", scan}).status == 1);
    CHECK_THAT(query({"viewshed", "--from", "0,0", "-o", home.path("seen.tif")}).errors, Contains("no heights"));
}

TEST_CASE_METHOD(Running, "the benchmark flies over data of its own, and reports each step") {
    const Ended bench = run({"bench", "terrain", "city", "--size", "160x120", "--frames", "3", "--json"});
    CHECK(bench.status == 0);
    CHECK_THAT(bench.output, Catch::StartsWith(R"({"terrain": {"frames": 3, "frame_ms": {"p50": )") &&
                                 Contains(R"("city": {)") && Contains(R"("drape": {"cpu_ms": )") && !Contains("dive"));
    CHECK(run({"bench", "swim"}).status == 2);
}

TEST_CASE_METHOD(Running, "maps are stacked into PMTiles, but OpenStreetMap's servers are not harvested") {
    home.write("photo.wld", "0.00002\n0\n0\n-0.00002\n11\n47.005\n");
    const std::string photo =
        home.write("photo.png", encodePng(test::solidTile({0, 0, 200, 255}))) + "#crs=EPSG:4326,opacity=0.5";
    const std::string built = home.path("site.pmtiles");
    REQUIRE(run({"build", map + "#maxzoom=12", photo, "--area", "10.999,46.999,11.006,47.006", "-o", built}).status ==
            0);
    REQUIRE(render({"--map", built, "--flat", "--camera", "47.0025,11.0025,1200,0,-90"}).status == 0);
    CHECK(test::difference(colourAt(picture(), {160, 120}), {125, 100, 100}) <= 1);
    CHECK(colourAt(picture(), {160, 30}) == Rgb{250, 200, 0});

    const std::string tileJson =
        home.write("tiles.json", R"({"tiles": ["https://a.tile.OpenStreetMap.org/{z}/{x}/{y}.png"]})");
    for (const std::string source : {"osm", "https://tile.osm.org/{z}/{x}/{y}.png", tileJson.c_str()}) {
        const Ended refused = run({"build", source, "--offline", "--max-zoom", "1", "-o", built});
        CHECK(refused.status == 1);
        CHECK_THAT(refused.errors, Contains("forbid"));
    }
    CHECK_THAT(run({"build", map, "-o", built}).errors, Contains("--area"));
}

TEST_CASE_METHOD(Running, "vector files of any kind are compiled into PMTiles, which draw as the files do") {
    Database(home.path("plots.sqlite"), Database::Access::Write)
        .runScript(
            "CREATE TABLE geometry_columns (f_table_name, f_geometry_column, geometry_type, coord_dimension, srid,"
            "    geometry_format);"
            "INSERT INTO geometry_columns VALUES ('plots', 'shape', 3, 2, NULL, 'WKT');"
            "CREATE TABLE plots (shape TEXT, fill TEXT, [fill-opacity] REAL);"
            "INSERT INTO plots VALUES ('POLYGON((4 52, 4.1 52, 4.1 52.1, 4 52.1, 4 52))', '#00ff00', 1)");
    const std::string built = home.path("all.pmtiles");
    const Ended ended = run({"build", home.path("plots.sqlite"), home.write("wells.csv", "lat;lon\n52,2;4,2\n"),
                             "--crs", "EPSG:4326", "-o", built});
    INFO(ended.errors);
    REQUIRE(ended.status == 0);
    CHECK_THAT(ended.output, Contains("2 features"));
    REQUIRE(render({built, "--map", "none", "--flat", "--camera", "52.05,4.05,3000,0,-90"}).status == 0);
    CHECK(test::colourAt(picture(), {160, 120}) == Rgb{0, 255, 0});
}
