#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "render/colours.hpp"
#include "support/random.hpp"
#include "support/stage.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::scene;
using test::black;
using test::colourAt;
using test::difference;
using test::Stage;

namespace {

MeshData squareMesh(double halfM, double heightM) {
    return {.positions = {{-halfM, -halfM, heightM},
                          {halfM, -halfM, heightM},
                          {halfM, halfM, heightM},
                          {-halfM, halfM, heightM}},
            .indices = {0, 1, 2, 0, 2, 3}};
}

/// A level square of jittered points 2 m apart, 100 m wide, whose east half is a step higher.
std::vector<FilePoint> steppedGround(double stepM) {
    test::Random random(1);
    std::vector<FilePoint> points;
    for (int i = 0; i < 2500; ++i) {
        const glm::dvec2 at =
            glm::dvec2(i % 50 + random.between(0.1, 0.9), int{i / 50} + random.between(0.1, 0.9)) * 2.0 - 50.0;
        const bool east = at.x > 0;
        points.push_back({{at, east ? stepM : 0},
                          {200, 100, 50},
                          static_cast<uint16_t>(east ? 900 : 100),
                          static_cast<uint8_t>(east ? 6 : 2)});
    }
    return points;
}

/// White north of the origin's latitude, and grey south of it.
void addNorthMap(Stage& stage) {
    stage.addMap({.maxZoom = 22}, [edge = toMercator(stage.origin.latDeg, 0).y](const TileId& tile) {
        Image image = test::solidTile({60, 60, 60, 255});
        const double rows = std::clamp((edge * tile.tilesAcross() - tile.y) * tileSizePx, 0.0, 256.0);
        std::fill_n(image.rgba.begin(), std::lround(rows) * tileSizePx * 4, 255);
        return image;
    });
}

}  // namespace

TEST_CASE_METHOD(Stage, "the map lies in its place on two triangles and on sparse points alike") {
    scene.appearance.globe = false;
    scene.camera = Camera::lookingAt(origin, 60, 25, -50);
    addNorthMap(*this);
    if (GENERATE(false, true)) {
        addCloud(steppedGround(0));
    } else {
        addMesh(squareMesh(50, 0));
    }
    const Image image = picture();
    for (int east = -20; east <= 20; ++east) {
        // Much closer to the edge than the points are to each other.
        REQUIRE(colourAt(image, pixelOf({east, 0.8, 0})) == Rgb{255, 255, 255});
        REQUIRE(colourAt(image, pixelOf({east, -0.8, 0})) == Rgb{60, 60, 60});
    }
    CHECK(glm::distance(renderer.picker().pick(pixelOf({7, -9, 0}), 0).value(), toEarth({7, -9, 0})) < 0.4);
}

TEST_CASE_METHOD(Stage, "a mesh shows its material, its texture, and any share of the map") {
    scene.appearance.globe = false;
    addMap({}, [](const TileId&) { return test::solidTile({0, 0, 200, 255}); });
    MeshData mesh = squareMesh(50, 0);
    mesh.uvs = {{0, 1}, {1, 1}, {1, 0}, {0, 0}};
    Image texture = test::solidTile({255, 0, 0, 255});
    for (int i = 128 * 256; i < 256 * 256; ++i) texture.rgba[4 * i + 1] = 255;
    mesh.parts = {{0, 6, {{200, 100, 255, 255}, std::make_shared<Image>(texture)}}};
    Colouring& colouring = addMesh(mesh).style.colouring;

    CHECK(colourAt(picture(), pixelOf({0, 25, 0})) == Rgb{0, 0, 200});
    CHECK(colourAt(picture(), pixelOf({0, 55, 0})) == black);
    CHECK_FALSE(renderer.picker().pick(pixelOf({0, 55, 0}), 1));
    colouring.mapShare = 0;
    CHECK(colourAt(picture(), pixelOf({0, 25, 0})) == Rgb{200, 0, 0});
    CHECK(colourAt(picture(), pixelOf({0, -25, 0})) == Rgb{200, 100, 0});
    colouring.mapShare = 0.25F;
    CHECK(difference(colourAt(picture(), pixelOf({0, 25, 0})), {150, 0, 50}) <= 1);
}

TEST_CASE_METHOD(Stage, "light shows a mesh's shape, and keeps the colour of level ground") {
    scene.appearance = {.globe = false};
    MeshData roof{.positions = {{-40, -40, 0},
                                {-40, 40, 0},
                                {0, -40, 0},
                                {0, 40, 0},
                                {20, -40, 20},
                                {20, 40, 20},
                                {40, -40, 0},
                                {40, 40, 0}}};
    for (const uint32_t first : {0, 2, 4})
        roof.indices.insert(roof.indices.end(), {first, first + 1, first + 2, first + 1, first + 2, first + 3});
    addMesh(roof).style.colouring = {ColourMode::Solid, {200, 200, 200}, 0};
    const Image image = picture();
    CHECK(colourAt(image, pixelOf({-20, 0, 0}))[0] >= 196);
    CHECK(colourAt(image, pixelOf({30, 0, 10}))[0] + 30 < colourAt(image, pixelOf({10, 0, 10}))[0]);
}

TEST_CASE_METHOD(Stage, "with nothing but a map of the world at hand, a file shows its own colours") {
    scene.appearance = {.globe = false};
    addMesh(squareMesh(50, 0)).style.colouring = {ColourMode::Solid, {0, 0, 200}, 1};
    addZoomMap(3);
    CHECK(difference(colourAt(picture(), {160, 120}), {0, 0, 200}) < 5);
    addZoomMap(15);
    CHECK(difference(colourAt(picture(), {160, 120}), {150, 128, 64}) < 5);
}

TEST_CASE_METHOD(Stage, "a cloud closes its gaps, and shows each colour mode") {
    scene.appearance.globe = false;
    FileLayer& file = addCloud(steppedGround(10));
    const auto wearing = [&](ColourMode paint) {
        file.style.colouring = {paint, {1, 2, 3}, 0};
        const Image image = picture();
        return std::pair(colourAt(image, pixelOf({-25, 0, 0})), colourAt(image, pixelOf({25, 0, 10})));
    };
    CHECK(wearing(ColourMode::Solid).first == Rgb{1, 2, 3});
    CHECK(wearing(ColourMode::Class) == std::pair(classColour(2), classColour(6)));
    CHECK(difference(wearing(ColourMode::Height).first, rampColour(0)) <= 2);
    CHECK(difference(wearing(ColourMode::Height).second, rampColour(1)) <= 2);
    CHECK(wearing(ColourMode::Intensity).first[0] + 200 < wearing(ColourMode::Intensity).second[0]);
    CHECK(wearing(ColourMode::Own).first == Rgb{200, 100, 50});

    const auto gaps = [&] {
        const Image image = picture();
        int count = 0;
        for (int i = 0; i < 100 * 100; ++i) count += colourAt(image, {110 + i % 100, 70 + i / 100}) == black ? 1 : 0;
        return count;
    };
    CHECK(gaps() < 50);
    scene.settings.detail.pointSize = 0.3F;
    CHECK(gaps() > 5000);
}

TEST_CASE_METHOD(Stage, "hidden classes, noise and withheld points are not drawn") {
    scene.appearance.globe = false;
    std::vector<FilePoint> points = steppedGround(0);
    for (FilePoint& point : points) {
        point.withheld = point.position.y > 25;
        if (point.position.y < -25) point.classification = point.position.x > 0 ? 18 : 200;
    }
    FileStyle& style = addCloud(points).style;
    style.colouring.mapShare = 0;
    const auto shows = [&](double east, double north) {
        return colourAt(picture(), pixelOf({east, north, 0})) != black;
    };
    CHECK((shows(25, 0) && shows(-25, -40) && !shows(25, -40) && !shows(0, 40)));
    style.hiddenClasses = std::bitset<256>().set(6).set(200);
    style.showWithheld = true;
    CHECK((!shows(25, 0) && !shows(-25, -40) && shows(25, -40) && shows(-25, 40)));
}

TEST_CASE_METHOD(Stage, "eye-dome lighting darkens the foot of a step") {
    scene.appearance = {.globe = false};
    addCloud(steppedGround(15)).style.colouring = {ColourMode::Solid, {200, 200, 200}, 0};
    const Image image = picture();
    int darkest = 255;
    for (int x = 150; x < 170; ++x) darkest = std::min<int>(darkest, colourAt(image, {x, 120})[0]);
    CHECK(darkest < 165);
    CHECK(colourAt(image, pixelOf({-25, 0, 0}))[0] > 185);
}

TEST_CASE_METHOD(Stage, "the nearer file hides the other, and the globe hides neither") {
    origin.heightM = -6;
    scene.camera = Camera::lookingAt(origin, 200, 0, -90);
    addZoomMap(3);
    addCloud(steppedGround(4)).style.colouring = {ColourMode::Solid, {255, 0, 0}, 0};
    addMesh(squareMesh(40, 2)).style.colouring = {ColourMode::Solid, {0, 0, 255}, 0};
    const Image image = picture();
    CHECK(colourAt(image, pixelOf({25, 0, 4})) == Rgb{255, 0, 0});
    CHECK(colourAt(image, pixelOf({-25, 0, 2})) == Rgb{0, 0, 255});
    CHECK(colourAt(image, pixelOf({-46, 0, 0})) == Rgb{255, 0, 0});
    CHECK(colourAt(image, pixelOf({-70, 0, 0})) == Rgb{30, 128, 64});

    // From the far side of the Earth, they are behind it.
    scene.camera = {{-origin.latDeg, origin.lonDeg - 180, 1e5}, 0, -90, 10};
    picture();
    CHECK(planner.fileStats().drawnPoints + planner.fileStats().drawnTriangles == 0);
}
