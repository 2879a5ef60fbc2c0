#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "scene/camera/camera_moves.hpp"
#include "scene/camera/framing.hpp"
#include "scene/camera/navigator.hpp"
#include "scene/placing/hand_moves.hpp"
#include "support/random_views.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::models;
using namespace geodrape::scene;

namespace {

struct Flying {
    Scene scene{.camera = {{47, 11, 2000}, 40, -50}};
    Viewport viewport;
    Navigator navigator{scene, viewport,
                        [this](const glm::dvec2& pixel) { return test::groundAt(viewport.view(scene), pixel); }};

    glm::dvec3 ground(const glm::dvec2& pixel) const { return test::groundAt(viewport.view(scene), pixel).value(); }
    double pixelsOff(const glm::dvec3& point, const glm::dvec2& pixel) const {
        return glm::distance(viewport.view(scene).project(point), pixel);
    }
    double distanceTo(const glm::dvec3& point) const { return glm::distance(viewport.view(scene).eye(), point); }

    void playOut() {
        for (int frame = 0; frame < 600 && navigator.moving(); ++frame) navigator.advance(1.0 / 60);
        REQUIRE_FALSE(navigator.moving());
    }
};

/// Ground that can be held: well inside the horizon.
std::optional<glm::dvec3> firmGround(const View& view, const glm::dvec2& pixel) {
    const auto ground = test::groundAt(view, pixel);
    return ground && glm::dot(glm::normalize(*ground), view.ray(pixel)) < -0.3 ? ground : std::nullopt;
}

}  // namespace

TEST_CASE("from any height, a drag holds the ground under the cursor") {
    test::Random random(1);
    for (int round = 0; round < 500; ++round) {
        const View view = test::randomView(random, {1280, 720});
        const glm::dvec2 from = test::randomPixel(random, view);
        const glm::dvec2 to = from + glm::dvec2(random.between(-80, 80), random.between(-80, 80));
        const auto grabbed = firmGround(view, from);
        if (!grabbed || !firmGround(view, to)) continue;
        const Camera after = dragged(view, *grabbed, to);
        CAPTURE(round);
        REQUIRE(glm::distance(View(after, view.sizePx()).project(*grabbed), to) < 0.1);
        REQUIRE(after.eye.heightM == view.camera().eye.heightM);
    }
}

TEST_CASE("an orbit keeps its pivot in place and the eye above the ground") {
    test::Random random(2);
    for (int round = 0; round < 200; ++round) {
        Camera camera{{random.between(-80, 80), random.between(-180, 180), random.logBetween(5, 2e5)},
                      random.between(0, 360),
                      round % 2 == 0 ? -90.0 : -45.0};
        const glm::dvec2 pixel(random.between(0, 1280), random.between(200, 720));
        const glm::dvec3 pivot = test::groundAt({camera, {1280, 720}}, pixel).value();
        const double tiltDeg = random.between(-8, 8);
        for (int step = 0; step < 20; ++step) camera = orbited({camera, {1280, 720}}, pivot, 3, tiltDeg, 0.5);
        CAPTURE(round);
        REQUIRE(glm::distance(View(camera, {1280, 720}).project(pivot), pixel) < 2);
        REQUIRE(camera.eye.heightM >= 0.5);
        REQUIRE(camera.pitchDeg >= -90);
    }
}

TEST_CASE_METHOD(Flying, "the wheel closes a share of the distance, and never passes through") {
    const glm::dvec2 pixel(900, 500);
    const glm::dvec3 target = ground(pixel);
    const double startM = distanceTo(target);
    navigator.zoom(pixel, 2);
    playOut();
    CHECK(distanceTo(target) == Approx(startM * 0.72 * 0.72).epsilon(0.001));
    CHECK(pixelsOff(target, pixel) < 1);

    for (int i = 0; i < 30; ++i) {
        navigator.zoom(pixel, 10);
        playOut();
        REQUIRE(scene.camera.eye.heightM >= 0.5);
    }
    CHECK(scene.camera.eye.heightM < 0.6);

    for (int i = 0; i < 30; ++i) {
        navigator.zoom(pixel, -5);
        playOut();
    }
    CHECK(scene.camera.eye.heightM == Approx(highestEyeM).epsilon(0.02));
    CHECK(scene.camera.pitchDeg == -90);
}

TEST_CASE_METHOD(Flying, "a double click flies there, and N turns north about the middle") {
    const glm::dvec3 target = ground({300, 200});
    const double startM = distanceTo(target);
    navigator.flyTowards({300, 200});
    playOut();
    CHECK(pixelsOff(target, {640, 360}) < 0.01);
    CHECK(distanceTo(target) == Approx(startM / 3));

    navigator.faceNorth();
    playOut();
    CHECK(std::abs(scene.camera.headingDeg) < 0.1);
    CHECK(pixelsOff(target, {640, 360}) < 0.5);
}

TEST_CASE_METHOD(Flying, "a flung map glides on, and one that is let go at rest stays") {
    const bool pauses = GENERATE(false, true);
    navigator.beginDrag({400, 400});
    for (int frame = 1; frame <= 10; ++frame) {
        navigator.moveCursor({400 + 20 * frame, 400});
        navigator.advance(1.0 / 60);
    }
    if (pauses) playOut();
    navigator.endGesture();
    const Camera released = scene.camera;
    playOut();
    CHECK((scene.camera == released) == pauses);
}

TEST_CASE_METHOD(Flying, "free flight is as fast as the eye is high, and stops at the sea") {
    for (const double heightM : {10.0, 1e4}) {
        scene.camera.eye.heightM = heightM;
        const glm::dvec3 start = viewport.view(scene).eye();
        navigator.setThrust({1, 0, 0});
        navigator.advance(0.1);
        CHECK(distanceTo(start) == Approx(0.08 * heightM).epsilon(0.01));
        CHECK(scene.camera.eye.heightM == heightM);
    }
    navigator.setThrust({0, -4, 4});
    for (int frame = 0; frame < 100; ++frame) navigator.advance(0.25);
    CHECK(scene.camera.eye.heightM == 0.5);
}

TEST_CASE("a flight to the far side of the Earth rises, and never dips") {
    const Camera from{{48, 16, 300}, 0, -40};
    const Camera to{{-41, 174, 50}, 90, -20};
    CHECK(glm::distance(toEcef(interpolateFlight(from, to, 0).eye), toEcef(from.eye)) < 1e-3);
    CHECK(glm::distance(toEcef(interpolateFlight(from, to, 0.9999).eye), toEcef(to.eye)) < 1);
    double highestM = 0;
    for (int step = 0; step <= 100; ++step) {
        const double heightM = interpolateFlight(from, to, step / 100.0).eye.heightM;
        REQUIRE(heightM >= 49.9);
        highestM = std::max(highestM, heightM);
    }
    CHECK(highestM > 1e6);
}

TEST_CASE("framing shows all of a box, large, beside the panels") {
    test::Random random(3);
    for (int round = 0; round < 100; ++round) {
        const Geodetic centre{random.between(-89, 89), random.between(-180, 180), 300};
        const OrientedBox box{toEcef(centre), enuAxes(centre),
                              glm::dvec3(random.between(0.1, 1), random.between(0.1, 1), random.between(0, 1)) *
                                  random.logBetween(0.01, 2e4)};
        const Scene scene;
        const Viewport viewport{.coveredPx = 340};
        const View view(frameBoxes({&box, 1}, scene, viewport), viewport.sizePx);
        Box seen;
        for (const glm::dvec3& corner : box.corners()) seen.include({view.project(corner), 0});
        CAPTURE(round);
        REQUIRE((seen.min.x > 340 && seen.min.y > 0 && seen.max.x < 1280 && seen.max.y < 720));
        REQUIRE(std::max(seen.size().x / 940, seen.size().y / 720) > 0.8);
    }
}

TEST_CASE("moves by hand carry, turn and level a file") {
    const Geodetic origin{52, 4, 0};
    const Placement start = placeOnTangentPlane({{-50, -50, 0}, {50, 50, 20}}, origin);
    const auto onEarth = [&](const HandPlacement& hand, glm::dvec3 point) {
        start.projection->apply({&point, 1});
        return glm::dvec3(withHand(start, hand).toEarth * glm::dvec4(point, 1));
    };
    const View view(Camera::lookingAt(origin, 400, 20, -50), {1280, 720});
    const glm::dvec3 corner(50, 50, 10);

    const HandPlacement moved = translated(start.hand, onEarth(start.hand, corner), view, {200, 500}).value();
    CHECK(glm::distance(view.project(onEarth(moved, corner)), {200, 500}) < 0.1);

    const glm::dvec2 southEast = view.project(onEarth(start.hand, {50, -50, 10}));
    HandPlacement hand = turned(start.hand, onEarth(start.hand, corner), view, southEast).value();
    CHECK(hand.turnDeg == Approx(90).margin(0.01));

    hand.tiltDeg = {7, -3};
    const std::array<glm::dvec3, 3> slope{{{0, 0, 0}, {40, 0, 12}, {0, 30, 5}}};
    hand = levelled(hand, {onEarth(hand, slope[0]), onEarth(hand, slope[1]), onEarth(hand, slope[2])}).value();
    for (const glm::dvec3& point : slope) CHECK(toGeodetic(onEarth(hand, point)).heightM == Approx(0).margin(0.002));
    CHECK_FALSE(levelled(hand, {corner, 2.0 * corner, 3.0 * corner}));
}
