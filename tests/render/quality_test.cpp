#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <set>

#include "support/made_terrain.hpp"
#include "support/stage.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::scene;
using namespace geodrape::render;
using test::colourAt;

namespace {

struct Slab : test::Stage {
    Slab() {
        addMap({.maxZoom = 19}, [](const TileId& tile) {
            Image image = test::solidTile({static_cast<uint8_t>(10 * tile.zoom), 0, 0, 255});
            for (int i = 0; i < tileSizePx * tileSizePx; i += 3) image.pixel(i % tileSizePx, i / tileSizePx)[1] = 255;
            return image;
        });
        addMesh({.positions = {{-40, -50, 0}, {50, -40, 0}, {40, 50, 0}, {-50, 40, 0}}, .indices = {0, 1, 2, 0, 2, 3}});
    }
};

}  // namespace

TEST_CASE_METHOD(Slab, "smoothing softens outlines, and leaves the map and the picks as they were") {
    scene.appearance = {.globe = false, .background = Rgb{0, 0, 255}};
    const Image sharp = picture();
    const glm::dvec3 picked = renderer.picker().pick({150, 110}, 0).value();
    int rounds = 0;
    while (renderer.smoothEdges()) REQUIRE(++rounds <= 5);
    const Image smooth = renderer.readPicture();

    std::set<int> sharpBlues;
    std::set<int> smoothBlues;
    for (int x = 110; x < 210; ++x) {
        for (int y = 30; y < 80; ++y) {
            sharpBlues.insert(colourAt(sharp, {x, y})[2]);
            smoothBlues.insert(colourAt(smooth, {x, y})[2]);
        }
        REQUIRE(colourAt(smooth, {x, 120}) == colourAt(sharp, {x, 120}));
    }
    CHECK(sharpBlues.size() == 2);
    CHECK(smoothBlues.size() >= 5);
    CHECK(renderer.picker().pick({150, 110}, 0).value() == picked);

    scene.settings.detail.antiAliasing = false;
    CHECK(test::difference(picture(), sharp) == 0);
    CHECK_FALSE(renderer.smoothEdges());
}

TEST_CASE_METHOD(Slab, "a smaller frame loads nothing anew, and is picked by the window's pixels") {
    picture();
    const uint64_t uploads = planner.mapStats().pager.uploads;
    const Frame frame = planner.planSmaller(scene, viewport, 0, 0.5);
    CHECK(planner.settled());
    CHECK(planner.mapStats().pager.uploads == uploads);
    renderer.draw(frame);
    CHECK(renderer.readPicture().width == 160);
    CHECK(glm::distance(renderer.picker().pick(pixelOf({30, -20, 0}), 0).value(), toEarth({30, -20, 0})) < 0.01);
}

TEST_CASE_METHOD(Slab, "forwarded uniforms draw the same picture as uniform blocks do") {
    scene.appearance.flat = false;
    scene.terrains.push_back(
        {{1000}, test::madeHeights([](double latDeg, double lonDeg) { return test::hills(latDeg, lonDeg) / 20; })});
    scene.settings.detail.filtering = Filtering::Bilinear;
    scene.camera = Camera::lookingAt(origin, 300, 20, -20);
    const Image forwarded = picture();

    Driver card = test::testDriver();
    card.software = false;
    Renderer other(card);
    FramePlanner otherPlanner(workspace.services, other.atlas(), other.groundStore(), Filtering::Bilinear,
                              FramePacing::forPicture());
    other.draw(otherPlanner.settle(scene, viewport, 120));
    CHECK(test::difference(other.readPicture(), forwarded) <= 1);
}

TEST_CASE_METHOD(test::Stage, "from orbit, a reading has the data's height and not that of the triangles") {
    scene.terrains.push_back({{1000}, test::madeHeights([](double latDeg, double) { return latDeg > 0 ? 700 : 100; })});
    scene.camera = {{40, 10, 9e6}};
    picture();
    CHECK(toGeodetic(renderer.picker().pickOnData({171, 113}).value()).heightM == Approx(700).margin(0.01));
}

TEST_CASE_METHOD(Slab, "each pass that ran has a time") {
    FrameCost cost;
    renderer.addCosts(cost);
    picture();
    renderer.finish();
    renderer.addCosts(cost);
    CHECK(cost.drawCalls == 2);
    CHECK(cost.cpu[Step::Meshes] > 0);
    CHECK(cost.gpu[Step::Drape] > 0);
    CHECK(cost.gpu[Step::Labels] == 0);
}
