#include <malloc.h>

#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <set>

#include "support/eventually.hpp"
#include "support/loopback_server.hpp"
#include "support/random_views.hpp"
#include "support/stage.hpp"
#include "tiles/zoom_rule.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::tiles;
using namespace geodrape::scene;
using test::colourAt;
using test::difference;
using test::solidTile;
using test::Stage;

namespace {

/// One colour a tile, different for neighbours.
Rgba addressColour(const TileId& tile) {
    return {static_cast<uint8_t>(10 * tile.zoom), static_cast<uint8_t>(tile.x % 8 * 32),
            static_cast<uint8_t>(tile.y % 8 * 32), 255};
}

TilePainter solid(const Rgba& colour) {
    return [colour](const TileId&) { return solidTile(colour); };
}

}  // namespace

TEST_CASE_METHOD(Stage, "each pixel shows the tile under it, at the zoom that it asks for") {
    addMap({.maxZoom = finestZoom}, [](const TileId& tile) { return solidTile(addressColour(tile)); });
    scene.appearance.background = Rgb{255, 0, 255};
    test::Random random(1);
    std::vector<Camera> cameras{{{-16.8, 180, 0.8}, 70, -80}, {{0, 0, 3e7}}};
    while (cameras.size() < 20) cameras.push_back(test::randomView(random, viewport.sizePx).camera());
    std::set<int> zooms;
    for (const Camera& camera : cameras) {
        scene.camera = camera;
        const View view = viewport.view(scene);
        const Image image = picture();
        for (int i = 0; i < 200; ++i) {
            const glm::dvec2 pixel = glm::floor(test::randomPixel(random, view)) + 0.5;
            const auto ground = test::groundAt(view, pixel);
            if (!ground) REQUIRE(colourAt(image, pixel) == Rgb{255, 0, 255});
            if (!ground || glm::dot(glm::normalize(*ground), view.ray(pixel)) > -0.2) continue;

            const Geodetic place = toGeodetic(*ground);
            const double asked =
                std::clamp(zoomAt(view, place, leastGlobeSlant, scene.settings.detail.texelPx), -0.5, 23.5);
            const TileId tile =
                TileId::containing(toMercator(place.latDeg, place.lonDeg), static_cast<int>(std::ceil(asked)));
            const glm::dvec2 inTile =
                glm::abs(glm::fract(toMercator(place.latDeg, place.lonDeg) * double(tile.tilesAcross())) - 0.5);
            // Not where tiles or zooms blend.
            if (std::max(inTile.x, inTile.y) > 0.48 || std::abs(asked - std::round(asked)) < 0.15) continue;
            const Rgba expected = addressColour(tile);
            CAPTURE(camera.eye.latDeg, camera.eye.heightM, pixel.x, pixel.y);
            REQUIRE(colourAt(image, pixel) == Rgb{expected[0], expected[1], expected[2]});
            zooms.insert(tile.zoom);
        }
    }
    CHECK((zooms.contains(0) && zooms.contains(finestZoom)));
}

TEST_CASE_METHOD(Stage, "a child blends into its parent, and a missing tile shows its nearest ancestor") {
    scene.camera = {{48.2, 16.37, 100}, 0, -35};
    addZoomMap();
    const Image blended = picture();
    for (int y = 1; y < blended.height; ++y)
        REQUIRE(difference(colourAt(blended, {160, y}), colourAt(blended, {160, y - 1})) < 4);
    CHECK(colourAt(blended, {160, 239})[0] >= colourAt(blended, {160, 0})[0] + 20);

    scene.maps.clear();
    addMap({}, [](const TileId& tile) {
        return tile.zoom == 3 || tile.zoom == 9 ? std::optional(solidTile(addressColour(tile))) : std::nullopt;
    });
    CHECK(colourAt(picture(), {10, 200})[0] == 90);
}

TEST_CASE_METHOD(Stage, "where four tiles meet, magnified texels blend as they do inside a tile") {
    // A texel is some 50 pixels wide here.
    scene.camera = {{0, GENERATE(0.0, 180.0), 222}, 30, -90};
    addMap({.maxZoom = 12}, [](const TileId& tile) {
        return solidTile({static_cast<uint8_t>(tile.x % 2 * 255), static_cast<uint8_t>(tile.y % 2 * 255), 0, 255});
    });
    const Image image = picture();
    int steepest = 0;
    for (int y = 60; y < 180; ++y) {
        for (int x = 100; x < 220; ++x) {
            steepest = std::max({steepest, difference(colourAt(image, {x, y}), colourAt(image, {x + 1, y})),
                                 difference(colourAt(image, {x, y}), colourAt(image, {x, y + 1}))});
        }
    }
    CHECK(steepest <= 6);
    CHECK(difference(colourAt(image, {160, 120}), {128, 128, 0}) <= 4);
    CHECK(difference(colourAt(image, {10, 10}), colourAt(image, {310, 230})) == 255);
}

TEST_CASE_METHOD(Stage, "the poles are closed, and show the map's edge") {
    scene.appearance.background = Rgb{255, 0, 255};
    addMap({.maxZoom = 5}, [](const TileId& tile) {
        Image image = solidTile({0, 0, 0, 255});
        for (int x = 0; x < tileSizePx; ++x) {
            if (tile.y == 0) image.pixel(x, 0)[1] = 255;
            if (tile.y == tile.tilesAcross() - 1) image.pixel(x, tileSizePx - 1)[2] = 255;
        }
        return image;
    });
    for (const double latDeg : {90.0, -90.0}) {
        scene.camera = {{latDeg, 0, 3e5}};
        const Image image = picture();
        const Rgb edge = latDeg > 0 ? Rgb{0, 255, 0} : Rgb{0, 0, 255};
        int wrong = 0;
        for (int i = 0; i < 320 * 240; ++i) wrong += difference(colourAt(image, {i % 320, i / 320}), edge) > 8 ? 1 : 0;
        CHECK(wrong == 0);
    }
}

TEST_CASE_METHOD(Stage, "the meridian beyond the pole is the far one") {
    addMap({.maxZoom = 2}, [](const TileId& tile) {
        const bool far = tile.zoom == 2 && (tile.x == 0 || tile.x == 3);
        return solidTile({static_cast<uint8_t>(far ? 255 : 0), 0, 0, 255});
    });
    // An odd width puts a column of pixels exactly on it.
    viewport.sizePx = {321, 240};
    scene.camera = {{89, 0, 3e6}};
    scene.settings.detail.texelPx = 0.5F;
    CHECK(colourAt(picture(), {160, 10}) == Rgb{255, 0, 0});
}

TEST_CASE_METHOD(Stage, "in little memory, a dive never loses a tile that it still needs") {
    std::atomic<int> worldTiles = 0;
    addMap({}, [&](const TileId& tile) {
        worldTiles += tile.zoom == 0 ? 1 : 0;
        return solidTile({9, 9, 9, 255});
    });
    scene.settings.cache.memoryMb = 16;
    for (const double heightM : {3e7, 3e6, 3e4, 300.0}) {
        scene.camera = {{48, 2, heightM}, 0, -80};
        picture();
    }
    scene.settings.cache.memoryMb = 14;
    picture();
    CHECK(worldTiles == 1);
}

TEST_CASE_METHOD(Stage,
                 "a map whose description cannot be fetched keeps its layer, and opens when the server returns") {
    const Bytes png = encodePng(solidTile({10, 200, 30, 255}));
    test::LoopbackServer server([&](const test::HttpRequest& request) {
        const std::string description = R"({"tilejson": "3.0.0", "maxzoom": 2, "tiles": ["http://)" +
                                        request.header("host") + R"(/{z}/{x}/{y}.png"]})";
        return test::HttpAnswer{200, request.target == "/map.json" ? description : std::string(asText(png))};
    });
    server.stop();
    workspace.loader.sources().openMap(server.url("/map.json"));
    picture();
    CHECK_THAT(planner.problems().at(0), Catch::Contains(server.host()));
    CHECK(workspace.loader.queue().running().empty());

    server.start();
    CHECK(test::eventually([&] { return colourAt(picture(), {160, 120}) == Rgb{10, 200, 30}; }));
    CHECK(planner.problems().empty());
}

TEST_CASE_METHOD(Stage, "layers mix by opacity and alpha, and change with no new tile") {
    addMap({}, solid({0, 0, 255, 255}));
    addMap({}, solid({255, 0, 0, 255})).opacity = 0.5F;
    addMap({.minZoom = 10, .bounds = {16.37, 48, 17, 49}}, solid({0, 255, 0, 64}));
    CHECK(difference(colourAt(picture(), {240, 120}), {96, 64, 96}) <= 1);
    CHECK(difference(colourAt(picture(), {80, 120}), {128, 0, 128}) <= 1);

    const uint64_t uploads = planner.mapStats().pager.uploads;
    scene.maps[1].visible = false;
    CHECK(colourAt(picture(), {80, 120}) == Rgb{0, 0, 255});
    scene.maps[1].visible = true;
    scene.maps[1].opacity = 1;
    CHECK(colourAt(picture(), {80, 120}) == Rgb{255, 0, 0});
    for (MapLayer& map : scene.maps) map.visible = false;
    CHECK(colourAt(picture(), {80, 120}) == Rgb{0, 0, 0});
    for (MapLayer& map : scene.maps) map.visible = true;
    std::swap(scene.maps[0], scene.maps[2]);
    CHECK(colourAt(picture(), {240, 120}) == Rgb{0, 0, 255});
    CHECK(planner.mapStats().pager.uploads == uploads);
}

TEST_CASE_METHOD(Stage, "mips smooth a fine pattern at a slant, and switching to them keeps the tiles") {
    scene.camera = {{48.2, 16.37, 100}, 20, -6, 6};
    addMap({}, [](const TileId&) {
        Image image = solidTile({0, 0, 0, 255});
        for (int i = 0; i < tileSizePx * tileSizePx; ++i) image.rgba[4 * i] = (i + i / tileSizePx) % 2 * 255;
        return image;
    });
    const auto unrest = [&](Filtering filtering) {
        scene.settings.detail.filtering = filtering;
        const Image image = picture();
        double sum = 0;
        for (int x = 0; x < 320; ++x) sum += std::abs(colourAt(image, {x, 60})[0] - 127.5);
        return sum / 320;
    };
    const double bilinear = unrest(Filtering::Bilinear);
    const uint64_t uploads = planner.mapStats().pager.uploads;
    CHECK(unrest(Filtering::Trilinear) < bilinear * 0.7);
    CHECK(unrest(Filtering::Anisotropic) < bilinear * 0.7);
    CHECK(planner.mapStats().pager.uploads == uploads);
}

TEST_CASE_METHOD(Stage, "the Detail settings show in the picture") {
    addZoomMap();
    const Image plain = picture();
    const int zoom = colourAt(plain, {160, 120})[0] / 10;
    scene.settings.detail.texelPx *= 2;
    CHECK(colourAt(picture(), {160, 120})[0] == 10 * (zoom - 1));
    scene.settings.detail = {.maxZoom = 5};
    CHECK(colourAt(picture(), {160, 120})[0] == 50);
    scene.settings.detail = {.tintByZoom = true};
    CHECK(difference(picture(), plain) > 20);
    scene.settings.detail = {.tileBorders = true};
    CHECK(difference(picture(), plain) > 50);

    scene.settings.detail = {};
    viewport.frozenView = viewport.view(scene);
    scene.camera.eye.heightM = 20;
    CHECK(colourAt(picture(), {160, 120})[0] == 10 * zoom);
}

TEST_CASE_METHOD(Stage, "the sky is blue from the ground, and a rim before black space from orbit") {
    scene.appearance.flat = false;
    scene.camera = {{10, 20, 100}, 0, 30};
    const Rgb sky = colourAt(picture(), {160, 0});
    CHECK((sky[2] > sky[1] + 30 && sky[1] > sky[0] + 20));

    scene.camera = {{10, 20, 2e7}};
    const Image orbit = picture();
    const double limbPx = viewport.view(scene).focalPx() * std::tan(std::asin(equatorRadiusM / (equatorRadiusM + 2e7)));
    CHECK(colourAt(orbit, {160.5 + limbPx, 120})[2] > 100);
    CHECK(colourAt(orbit, {170 + limbPx, 120}) == Rgb{0, 0, 0});
}

TEST_CASE_METHOD(Stage, "a long flight over a server recycles the atlas, with no holes and no growth in memory") {
    const Bytes png = encodePng(solidTile({10, 200, 30, 255}));
    test::LoopbackServer server([&](const test::HttpRequest&) {
        return test::HttpAnswer{200, std::string(asText(png)), {{"Cache-Control", "max-age=600"}}};
    });
    scene.settings.cache.memoryMb = 12;
    workspace.loader.sources().openMap(server.url("/{z}/{x}/{y}.png"));
    const auto fly = [&](int firstStep, int steps) {
        for (int step = firstStep; step < firstStep + steps; ++step) {
            scene.camera = {{48 + step * 0.01, 16 + step * 0.013, 600 + 400 * std::sin(step / 5.0)}, step * 7.0, -40};
            const Image image = picture();
            REQUIRE((colourAt(image, {0, 0}) == Rgb{10, 200, 30} && colourAt(image, {319, 239}) == Rgb{10, 200, 30}));
            REQUIRE(renderer.atlasStatus().committedBytes <= 12U << 20U);
            server.forgetRequests();
        }
        const struct mallinfo2 heap = mallinfo2();
        return heap.uordblks + heap.hblkhd;
    };
    const size_t warmBytes = fly(0, 30);
    CHECK(fly(30, 120) <= warmBytes + (3U << 20U));
    CHECK(planner.mapStats().pager.evictions > 20 * planner.mapStats().pager.shape.slots);

    // At rest nothing moves in or out, however short the slots are.
    scene.settings.cache.memoryMb = 4;
    CHECK(colourAt(picture(), {0, 0}) == Rgb{10, 200, 30});
    CHECK(planner.mapStats().zoomShortfall > 0);
    const Frame resting = planner.plan(scene, viewport, 1);
    CHECK(planner.settle(scene, viewport, 10) == resting);
}
