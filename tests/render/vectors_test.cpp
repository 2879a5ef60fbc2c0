#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "render/colours.hpp"
#include "scene/camera/view_director.hpp"
#include "support/loopback_server.hpp"
#include "support/made_vectors.hpp"
#include "support/stage.hpp"
#include "vectors/style/vector_style.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::vectors;
using namespace geodrape::scene;
using namespace geodrape::test;

namespace {

/// Seen from above, with a metre to a pixel.
struct VectorStage : Stage {
    VectorStage() {
        origin.heightM = 0;
        scene.camera = Camera::lookingAt(origin, viewport.view(scene).focalPx(), 0, -90);
    }
    std::string line(const Points& points, std::string_view properties = "") const {
        return geoJsonFeature(origin, Shape::Line, {points}, properties);
    }
    std::string area(const std::vector<Points>& rings, std::string_view properties = "") const {
        return geoJsonFeature(origin, Shape::Area, rings, properties);
    }
    VectorLayer& add(const std::vector<std::string>& features, std::string_view style = "") {
        workspace.loader.sources().openVectors(
            folder.write(fmt::format("{}.geojson", scene.vectors.size()), geoJson(features)));
        workspace.loader.wait();
        REQUIRE_FALSE(workspace.notices.takeFailure());
        if (!style.empty()) scene.vectors.back().style = std::make_shared<VectorStyle>(parseStyle(style, "style"));
        return scene.vectors.back();
    }
    void addSlab(double halfM) {
        addMesh({.positions = {{-halfM, -halfM, 0}, {halfM, -halfM, 0}, {halfM, halfM, 0}, {-halfM, halfM, 0}},
                 .indices = {0, 1, 2, 0, 2, 3}});
    }
    void draw() { last = picture(); }
    Rgb at(double eastM, double northM, double upM = 0) const { return colourAt(last, pixelOf({eastM, northM, upM})); }
    bool shows(const Rgb& colour, double eastM, double northM, double upM = 0) const {
        return difference(at(eastM, northM, upM), colour) <= 6;
    }
    /// The sum of one channel over the picture, in fully covered pixels.
    double coverage(int channel) const {
        double sum = 0;
        for (size_t i = channel; i < last.rgba.size(); i += 4) sum += last.rgba[i] / 255.0;
        return sum;
    }

    Image last;
};

constexpr std::string_view greenFill = R"("fill": "#0f0", "fill-opacity": 1, "stroke-width": 0)";

}  // namespace

TEST_CASE("A line keeps its width on screen from near to far") {
    VectorStage stage;
    stage.add({stage.line({{-60, 90}, {500, 1500}}, R"("stroke": "#0f0", "stroke-width": 6)")});
    stage.scene.camera = {{stage.origin.latDeg, stage.origin.lonDeg, 100}, 0, -22};
    stage.draw();
    const glm::dvec2 from = stage.pixelOf({-60, 90, 0});
    const glm::dvec2 to = stage.pixelOf({500, 1500, 0});
    const double slant = std::abs(glm::normalize(to - from).y);
    bool isSmooth = false;
    for (int y = static_cast<int>(to.y) + 8; y < 230; ++y) {
        double sum = 0;
        for (int x = 0; x < stage.last.width; ++x) {
            sum += stage.last.pixel(x, y)[1] / 255.0;
            isSmooth |= std::abs(stage.last.pixel(x, y)[1] - 128) < 40;
        }
        REQUIRE(sum * slant == Approx(6).margin(0.7));
    }
    CHECK(isSmooth);
}

TEST_CASE("Caps and sharp joins are round, and a translucent line is laid once") {
    VectorStage stage;
    stage.add({stage.line({{-100, 0}, {60, 0}, {60, 60}, {0, 60}, {0, -60}},
                          R"("stroke": "#0f0", "stroke-opacity": 0.5, "stroke-width": 30)")});
    stage.draw();
    const Rgb half{0, 128, 0};
    for (const glm::dvec2 inside : Points{{-112, 0}, {-108, 8}, {68, -8}, {55, 5}, {0, 0}, {0, 14}, {-50, 12}}) {
        CHECK(stage.shows(half, inside.x, inside.y));
    }
    CHECK(stage.shows(black, -113, 13));
    CHECK(stage.shows(black, 73, -13));
}

TEST_CASE("Roads merge at a junction, and a bridge keeps its casing over them") {
    VectorStage stage;
    stage.add({stage.line({{-150, 0}, {150, 0}}), stage.line({{-60, 0}, {-60, 100}}),
               stage.line({{60, -100}, {60, 100}}, R"("bridge": "yes")"),
               stage.line({{0, -100}, {0, 100}}, R"("tunnel": "yes")")},
              R"({"classes": [{"colour": "#0f0", "width": 16, "casing": "#f00", "casingWidth": 5}]})");
    stage.draw();
    CHECK(stage.shows(red, -100, 10.5));
    CHECK(stage.shows(red, -70.5, 50));
    for (int northM = -5; northM < 30; ++northM) CHECK(stage.shows(green, -60, northM));
    for (int eastM = -90; eastM < 40; ++eastM) CHECK(stage.shows(green, eastM, 0));
    CHECK(stage.shows(red, 70.5, 0));
    CHECK(stage.shows(red, 0, 10.5));
}

TEST_CASE("Dashes cover their share of a line") {
    VectorStage stage;
    stage.add({stage.line({{-400, 0}, {400, 0}})},
              R"({"classes": [{"colour": "#0f0", "width": 4, "dashes": [4, 12]}]})");
    stage.draw();
    CHECK(stage.coverage(1) == Approx(320).epsilon(0.1));
}

TEST_CASE("An area has no seam between render tiles, at any tilt or heading") {
    VectorStage stage;
    stage.add({stage.area({square(-30000, 30000)}, R"("fill": "#0f0", "fill-opacity": 0.5, "stroke-width": 0)")});
    for (const double pitchDeg : {-90, -50, -26}) {
        stage.scene.camera = Camera::lookingAt(stage.origin, 400, 3 * pitchDeg + 7, pitchDeg);
        stage.draw();
        int wrong = 0;
        for (size_t i = 1; i < stage.last.rgba.size(); i += 4) wrong += std::abs(stage.last.rgba[i] - 128) > 2;
        CHECK(wrong == 0);
    }
}

TEST_CASE("An area with a hole lies on a mesh and on a cloud, high over the sea") {
    VectorStage stage;
    stage.add({stage.area({square(-40, 40), square(-10, 20)}, greenFill)});
    stage.origin.heightM = 900;
    stage.scene.appearance.globe = GENERATE(true, false);
    if (GENERATE(true, false)) {
        stage.addSlab(60);
    } else {
        std::vector<FilePoint> points(120 * 120);
        for (int i = 0; i < 120 * 120; ++i) points[i].position = {i % 120 - 60, int{i / 120} - 60, 0};
        stage.addCloud(points);
    }
    stage.scene.camera = Camera::lookingAt(stage.origin, 160, 30, -35);
    stage.draw();
    for (const glm::dvec2& corner : square(-36, 36)) CHECK(stage.shows(green, corner.x, corner.y));
    CHECK(stage.shows(black, 5, 5));
    CHECK(stage.shows(black, 46, 0));
}

TEST_CASE("Order, visibility and opacity change in the next frame") {
    VectorStage stage;
    stage.add({stage.area({square(-50, 50)}, R"("fill": "#00f", "fill-opacity": 1)")});
    stage.add({stage.area({square(-50, 50)}, greenFill),
               stage.line({{-40, 0}, {40, 0}}, R"("stroke": "#f00", "stroke-width": 9)")});
    stage.draw();
    CHECK(stage.shows(red, 0, 0));
    const auto nextFrame = [&] {
        stage.renderer.draw(stage.planner.plan(stage.scene, stage.viewport, 0));
        stage.last = stage.renderer.readPicture();
    };
    stage.scene.vectors[1].opacity = 0.5;
    nextFrame();
    CHECK(stage.shows({128, 0, 127}, 0, 0));
    stage.scene.vectors[1].visible = false;
    nextFrame();
    CHECK(stage.shows(blue, 0, 0));
    stage.scene.vectors[1].visible = true;
    stage.scene.vectors[1].opacity = 1;
    std::swap(stage.scene.vectors[0], stage.scene.vectors[1]);
    stage.scene.vectors[1].opacity = 0.25;
    nextFrame();
    CHECK(stage.shows({0, 191, 64}, 0, 30));
}

TEST_CASE("Served tiles are drawn far past their last zoom, in a few calls") {
    const std::string tile(
        asText(writeMvt(std::array{tableOf("water", Shape::Area, {square(-0.1, 1.1)}, {{"class", "ocean"}})})));
    const LoopbackServer server([&](const HttpRequest& request) {
        if (request.target == "/set.json")
            return HttpAnswer{200, R"({"tilejson": "3.0.0", "maxzoom": 3, "tiles": ["{z}/{x}/{y}.pbf"]})"};
        return HttpAnswer{200, tile};
    });
    VectorStage stage;
    stage.workspace.loader.sources().openVectors(server.url("/set.json"));
    stage.draw();
    const Rgb byDay = stage.at(0, 0);
    CHECK(byDay[2] > byDay[0] + 40);
    CHECK(server.requests().back().target == "/3/4/2.pbf");
    CHECK(stage.renderer.drawCalls() <= 4);
    stage.scene.vectors[0].byNight = true;
    stage.draw();
    CHECK(stage.at(0, 0)[2] < 80);
}

TEST_CASE("A building stands as high as it says, and is hidden under a file") {
    VectorStage stage;
    stage.add({stage.area({square(-20, 20)}, R"("height": 40)")},
              R"({"classes": [{"fill": "#0f0", "walls": "#f00"}]})");
    stage.scene.camera = Camera::lookingAt(stage.origin, 200, 0, -35);
    stage.draw();
    CHECK(stage.shows(red, 0, -20, 37));
    CHECK(stage.shows(green, 0, -15, 40));
    CHECK(stage.shows(green, 0, 15, 40));
    CHECK(stage.shows(black, 0, 20, 44));
    CHECK(glm::distance(stage.renderer.picker().pick(stage.pixelOf({0, 0, 40}), 0).value(), stage.toEarth({0, 0, 40})) <
          1.5);

    stage.addSlab(30);
    stage.draw();
    CHECK(stage.coverage(0) == 0);
    CHECK(stage.shows(green, 0, 0));
}

TEST_CASE("A label has a halo, takes one call, and hides behind a wall") {
    VectorStage stage;
    stage.add({geoJsonFeature(stage.origin, Shape::Point, {{{0, 0}, {0, 900}}}, R"("name": "HHHH")")},
              R"({"classes": [{"fill": "#000"}], "labels": [{"colour": "#0f0", "halo": "#f00", "size": 24}]})");
    stage.draw();
    // An H of 24 px has two stems of 17 by 2.3 and a bar of 8.7 by 1.8, and gains 0.2 all round its 87 of outline.
    CHECK(stage.coverage(1) == Approx(4 * (2 * 17 * 2.3 + 8.7 * 1.8 + 0.2 * 87)).epsilon(0.05));
    CHECK(stage.coverage(0) > stage.coverage(1));
    stage.scene.vectors[0].parts.labels = false;
    stage.draw();
    const int withoutLabels = stage.renderer.drawCalls();
    stage.scene.vectors[0].parts.labels = true;
    stage.draw();
    // The other is for the bare globe's depth, which nothing else needs.
    CHECK(stage.renderer.drawCalls() == withoutLabels + 2);

    stage.addMesh({.positions = {{-300, -200, 0}, {300, -200, 0}, {300, -200, 300}, {-300, -200, 300}},
                   .indices = {0, 1, 2, 0, 2, 3}});
    stage.scene.camera = Camera::lookingAt(stage.origin, 500, 0, -30);
    stage.draw();
    CHECK(stage.coverage(1) == 0);
    stage.scene.files[0].visible = false;
    stage.draw();
    CHECK(stage.coverage(1) > 200);
}

TEST_CASE("A click on a feature gives its attributes") {
    VectorStage stage;
    stage.add({stage.line({{-50, 0}, {50, 0}}, R"("name": "%s 北京", "lanes": 2)")});
    stage.draw();
    CHECK_FALSE(stage.planner.vectors().pick(stage.scene, stage.toEarth({0, 20, 0})));
    const ChosenFeature chosen = stage.planner.vectors().pick(stage.scene, stage.toEarth({10, 2, 0})).value();
    CHECK(chosen.attributes == Attributes{{"name", "%s 北京"}, {"lanes", "2"}});
}

TEST_CASE("The views change smoothly, keep their middle and their scale, and 2D has no perspective") {
    VectorStage stage;
    stage.scene.camera = Camera::lookingAt(stage.origin, 500, 0, -20);
    ViewDirector director(stage.scene, stage.viewport);
    const glm::dvec2 before = stage.pixelOf({100, 0, 0});
    for (const ViewMode mode : {ViewMode::Flat, ViewMode::Tilted, ViewMode::Free}) {
        director.setMode(mode);
        int steps = 0;
        for (; director.moving(); ++steps) {
            const glm::dvec2 last = stage.pixelOf({0, 100, 0});
            director.advance(0.02, false);
            REQUIRE(glm::distance(stage.pixelOf({0, 100, 0}), last) < 4);
            REQUIRE(glm::distance(stage.pixelOf({100, 0, 0}), before) < 0.5);
        }
        CHECK(steps > 20);
        if (mode == ViewMode::Flat)
            CHECK(glm::distance(stage.pixelOf({250, 0, 100}), stage.pixelOf({250, 0, 0})) < 0.2);
    }
    CHECK(stage.scene.camera.pitchDeg == Approx(-20).margin(0.1));
}

TEST_CASE("The camera follows a line with the way ahead up, until the user moves") {
    VectorStage stage;
    ViewDirector director(stage.scene, stage.viewport);
    const glm::dvec2 start = toMercator(stage.origin.latDeg, stage.origin.lonDeg);
    director.follow(Points{start, start + glm::dvec2(1e-4, 0)});
    for (int step = 0; step < 100; ++step) director.advance(0.1, false);
    CHECK(director.journey()->alongM == Approx(director.journey()->speedKmPerH / 3.6 * 9.15).epsilon(0.02));
    CHECK(stage.scene.camera.headingDeg == Approx(90).margin(0.1));
    const glm::dvec2 traveller = stage.viewport.view(stage.scene).project(director.traveller()->first);
    CHECK(traveller.x == Approx(160).margin(1));
    CHECK(traveller.y == Approx(170).margin(30));
    director.advance(0.1, true);
    CHECK_FALSE(director.moving());
}
