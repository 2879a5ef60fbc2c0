#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "geo/exaggeration.hpp"
#include "render/colours.hpp"
#include "render/range_allocator.hpp"
#include "scene/camera/ground_camera.hpp"
#include "scene/placing/hand_moves.hpp"
#include "support/eventually.hpp"
#include "support/made_terrain.hpp"
#include "support/random.hpp"
#include "support/stage.hpp"
#include "terrain/mesh/ground_mesh.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::models;
using namespace geodrape::scene;
using namespace geodrape::render;
using test::colourAt;
using test::difference;
using test::hills;
using test::red;
using test::white;

namespace {

struct Landscape : test::Stage {
    Landscape() {
        scene.appearance.background = Rgb{255, 0, 255};
        addMap({.maxZoom = 0}, [](const TileId&) { return test::solidTile({255, 255, 255, 255}); });
    }

    void addTerrain(const test::Landscape& landscape) {
        scene.terrains.push_back({{1000}, test::madeHeights(landscape)});
    }
    /// Heights by metres east and north of the origin.
    void addLocalTerrain(const std::function<double(double, double)>& heightM) {
        addTerrain([heightM, origin = origin](double latDeg, double lonDeg) {
            return std::clamp(heightM((lonDeg - origin.lonDeg) * 74350, (latDeg - origin.latDeg) * 111200), 0.0,
                              5000.0);
        });
    }
    FileLayer& addRedSquare() {
        FileLayer& file = addMesh(
            {.positions = {{-50, -50, 0}, {50, -50, 0}, {50, 50, 0}, {-50, 50, 0}}, .indices = {0, 1, 2, 0, 2, 3}});
        file.style.colouring = {ColourMode::Solid, red, 0};
        return file;
    }
    Image settle() {
        Image image = picture();
        viewport.seen = planner.groundStats().seen;
        return image;
    }
    Geodetic pick(const glm::dvec2& pixel) const { return toGeodetic(renderer.picker().pick(pixel, 0).value()); }
};

}  // namespace

TEST_CASE_METHOD(Landscape, "each pixel shows the ground at its true or exaggerated height, in one draw call") {
    const float exaggeration = GENERATE(1.0F, 2.5F);
    addTerrain(hills);
    scene.appearance.relief.exaggeration = exaggeration;
    scene.camera = {{47, 11, 3200.0 * exaggeration}, 40, -50};
    const Image image = settle();
    CHECK(renderer.drawCalls() == 2);
    size_t holes = 0;
    for (size_t i = 1; i < image.rgba.size(); i += 4) holes += image.rgba[i] != 255;
    CHECK(holes == 0);
    test::Random random(1);
    for (int i = 0; i < 50; ++i) {
        const Geodetic place = pick({random.below(320) + 0.5, random.below(240) + 0.5});
        const double metresPerPx =
            glm::distance(toEcef(place), viewport.view(scene).eye()) / viewport.view(scene).focalPx();
        CHECK((place.heightM - hills(place.latDeg, place.lonDeg) * exaggeration) / metresPerPx == Approx(0).margin(2));
    }
}

TEST_CASE_METHOD(Landscape, "tiles are chosen by the ground's real height") {
    addTerrain([](double, double) { return 4000; });
    addZoomMap();
    scene.camera = {{47, 11, 4100}};
    const Rgb high = colourAt(picture(), {160, 120});
    scene.terrains.clear();
    scene.camera.eye.heightM = 100;
    CHECK(high == colourAt(picture(), {160, 120}));
    CHECK(high[0] >= 170);
}

TEST_CASE_METHOD(Landscape,
                 "light follows the sun and the heights, however coarse the triangles, with contours and a tint") {
    addLocalTerrain([](double eastM, double) { return 200 + 20 * std::sin(eastM / 50); });
    scene.appearance.flat = false;
    scene.settings.detail.terrainErrorPx = 50;
    scene.camera = Camera::lookingAt(origin, 600, 0, -90);
    Relief& relief = scene.appearance.relief;
    const auto greenAt = [&](double eastM) { return colourAt(picture(), pixelOf({eastM, 0, 0}))[1]; };
    relief.sunAzimuthDeg = 90;
    CHECK(greenAt(0) + 40 < greenAt(157));
    relief.sunAzimuthDeg = 270;
    CHECK(greenAt(0) > greenAt(157) + 40);
    CHECK(greenAt(78.5) > 240);

    relief.shading = 0;
    relief.contours = true;
    relief.contourM = 100;
    CHECK(std::min({greenAt(-1), greenAt(0), greenAt(1)}) < 220);
    CHECK(greenAt(15) > 245);
    relief.contours = false;
    relief.tint = true;
    relief.tintRangeM = {180, 220};
    CHECK(colourAt(picture(), pixelOf({-78, 0, 0}))[0] < 160);
    CHECK(colourAt(picture(), pixelOf({78, 0, 0}))[0] > 230);
}

TEST_CASE_METHOD(Landscape, "the terrain is cut out over a buried file, which says how deep it lies") {
    const double depthM = GENERATE(0.5, 12, 900);
    addLocalTerrain([depthM](double eastM, double) { return 200 + depthM + 0.004 * eastM; });
    const LayerId id = addRedSquare().id;
    scene.camera = Camera::lookingAt(origin, 250, 30, depthM < 100 ? -15 : -40);
    const Image image = settle();
    for (const glm::dvec3 corner : {glm::dvec3(-45, -45, 0), {45, -45, 0}, {0, 0, 0}, {45, 45, 0}})
        CHECK(colourAt(image, pixelOf(corner)) == red);
    CHECK(viewport.seen.filesOverGroundM.at(id) == Approx(-depthM).margin(0.1));
    CHECK(viewport.groundM(scene, origin) == Approx(200).margin(0.1));
    CHECK(viewport.groundM(scene, {origin.latDeg + 0.06, origin.lonDeg}) == Approx(200 + depthM).margin(0.1));
    CHECK_FALSE(followGround(scene, viewport, false));

    scene.files[0].visible = false;
    settle();
    CHECK(viewport.groundM(scene, origin) == Approx(200 + depthM).margin(0.1));
}

TEST_CASE_METHOD(Landscape, "a hill hides a file behind it, and a file follows the exaggeration") {
    addLocalTerrain([](double, double northM) { return std::max(200.0, 500 - std::abs(northM + 700)); });
    addRedSquare();
    scene.camera = Camera::lookingAt(origin, 1500, 0, -10);
    CHECK(colourAt(picture(), {160, 120}) == white);
    CHECK(pick({160, 120}).heightM > 300);
    scene.camera = Camera::lookingAt(origin, 600, 180, -30);
    CHECK(colourAt(settle(), {160, 120}) == red);

    setExaggeration(scene, viewport, 3);
    CHECK(colourAt(picture(), {160, 120}) == red);
    CHECK(pick({160.5, 120.5}).heightM == Approx(600).margin(0.05));
}

TEST_CASE_METHOD(Landscape, "a gap as high as the geoid is told from any other") {
    const Placement& placement = addRedSquare().model.placement;
    std::optional<Geoid> geoid;
    CHECK(geoidHeightExplainingGap(placement, 43, geoid).value() == Approx(45).margin(1.5));
    CHECK_FALSE(geoidHeightExplainingGap(placement, -43, geoid));
    CHECK_FALSE(geoidHeightExplainingGap(placement, 20, geoid));
    CHECK_FALSE(geoidHeightExplainingGap(placement, 1, geoid));
}

TEST_CASE_METHOD(Landscape, "the camera is lifted out of the ground, and one that frames ground finds its height") {
    addTerrain([](double, double) { return 3000; });
    scene.camera = {{47, 11, 100}, 0, -60};
    CHECK(colourAt(settle(), {160, 120}) == white);
    CHECK(followGround(scene, viewport, false));
    CHECK(scene.camera.eye.heightM == Approx(3000.5));

    viewport.seen = {};
    scene.camera = aimAtGround(scene, viewport, {11, 47, 11.01, 47.01});
    const double overSeaM = scene.camera.eye.heightM;
    settle();
    CHECK(followGround(scene, viewport, false));
    CHECK(scene.camera.eye.heightM == Approx(3000 + overSeaM).margin(5));
}

TEST_CASE_METHOD(Landscape, "at a window's pace the ground morphs to the same picture, within a small budget") {
    addTerrain(hills);
    scene.appearance.flat = false;
    scene.settings.cache.memoryMb = 24;
    scene.camera = {{47, 11, 3200}, 40, -30};
    const Image finished = picture();
    CHECK(planner.groundStats().bytes < 6 << 20);

    Renderer live(test::testDriver());
    FramePlanner paced(workspace.services, live.atlas(), live.groundStore(), live.automaticFiltering(), FramePacing());
    double nowS = 0;
    FrameGround before = paced.plan(scene, viewport, nowS).ground;
    int morphingFrames = 0;
    REQUIRE(test::eventually([&] {
        const Frame frame = paced.plan(scene, viewport, nowS += 0.1);
        // A mesh is replaced only when it has ended, and by one at its beginning.
        if (frame.ground.mesh != before.mesh)
            CHECK((before.morph + 0.41 > 1 && (frame.ground.morph == 0 || !frame.ground.mesh->morphs)));
        morphingFrames += frame.ground.morph < 1;
        before = frame.ground;
        live.draw(frame);
        return paced.settled();
    }));
    CHECK(morphingFrames > 2);
    CHECK(difference(live.readPicture(), finished) <= 1);
}

TEST_CASE("released ranges are merged and allocated again") {
    RangeAllocator allocator;
    allocator.growTo(10);
    CHECK(allocator.allocate(4) == 0);
    CHECK(allocator.allocate(3) == 4);
    CHECK(allocator.allocate(2) == 7);
    CHECK_FALSE(allocator.allocate(2));
    allocator.release(0, 4);
    allocator.release(7, 2);
    CHECK_FALSE(allocator.allocate(5));
    allocator.release(4, 3);
    allocator.growTo(12);
    CHECK(allocator.allocate(12) == 0);
}
