#include "ui/interface.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui.h>

#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "support/stage.hpp"
#include "ui/gui.hpp"
#include "ui/number_text.hpp"
#include "ui/widgets.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::scene;
using namespace geodrape::ui;

namespace {

/// The interface with made-up input, in place of a window.
struct Session : test::Stage {
    Session() {
        viewport.sizePx = {800, 600};
        // A window's link to ImGui would have named the keys.
        std::ranges::fill(ImGui::GetIO().KeyMap, GLFW_KEY_F25);
        play({});
    }

    /// Runs frames until the events are used up and the camera rests.
    void play(std::deque<InputEvent> events) {
        for (int idle = 0; idle < 3;) {
            const std::vector<InputEvent> now = takeOneFrame(events);
            workspace.loader.wait();
            gui.beginFrame(viewport.sizePx, 1, now);
            interface.handle(now, 0.2);
            const Frame frame = planner.settle(scene, viewport, 60);
            renderer.draw(frame);
            interface.show(frame, nowS += 0.2);
            gui.paint();
            idle = now.empty() && interface.secondsToNextChange(nowS) != 0.0 ? idle + 1 : 0;
        }
    }

    ButtonEvent button(bool down, MouseButton which = MouseButton::Left) const { return {which, down, nowS}; }
    void press(int key, char letter) { play({KeyEvent{key, letter, true}, KeyEvent{key, letter, false}}); }
    void drag(const glm::dvec2& from, const glm::dvec2& to, MouseButton which = MouseButton::Left) {
        play({CursorEvent{from}, button(true, which), CursorEvent{to}});
        play({button(false, which)});
    }
    FileLayer& addSquare() {
        return addMesh(
            {.positions = {{-20, -20, 0}, {20, -20, 0}, {20, 20, 0}, {-20, 20, 0}}, .indices = {0, 1, 2, 0, 2, 3}});
    }

    Gui gui;
    Interface interface{workspace, planner, renderer};
    double nowS = 0;
};

}  // namespace

TEST_CASE("however slow a frame is, each click and each Enter gets a frame of its own") {
    std::deque<InputEvent> queue{CursorEvent{glm::dvec2(1)},           CursorEvent{glm::dvec2(2)},
                                 ButtonEvent{MouseButton::Left, true}, ButtonEvent{MouseButton::Left, false},
                                 KeyEvent{GLFW_KEY_A, 'a', true},      TextEvent{'a'},
                                 KeyEvent{GLFW_KEY_A, 'a', false},     TextEvent{'b'},
                                 KeyEvent{GLFW_KEY_ENTER, 0, true},    KeyEvent{GLFW_KEY_ENTER, 0, false}};
    std::vector<size_t> counts;
    while (!queue.empty()) counts.push_back(takeOneFrame(queue).size());
    CHECK(counts == std::vector<size_t>{2, 1, 2, 3, 1, 1});
}

TEST_CASE("numbers read well") {
    CHECK(formatCount(12'040) == "12,040");
    CHECK(formatCount(3'240'000) == "3.2 million");
    CHECK(formatBytes(1500) == "2 kB");
    CHECK(formatLength(-0.001, false) == "0.00 m");
    CHECK(formatLength(3.048, true) == "10.00 ft");
    CHECK(formatLength(32'186.88, true) == "20.0 mi");
    CHECK(formatLength(12'628'000, false) == "12,628 km");
}

TEST_CASE_METHOD(Session, "a drag holds the file under the cursor, but not through a panel") {
    addSquare();
    play({});
    const glm::dvec3 point(10, 5, 0);
    drag(pixelOf(point), {700, 500});
    CHECK(glm::distance(pixelOf(point), {700, 500}) < 0.5);
    drag({700, 500}, {600, 400}, MouseButton::Right);
    CHECK(glm::distance(pixelOf(point), {700, 500}) < 0.5);
    CHECK(scene.camera.pitchDeg == Approx(-65).margin(0.1));

    const Camera before = scene.camera;
    drag({200, 85}, {600, 300});
    play({CursorEvent{glm::dvec2(200, 85)}, WheelEvent{3}});
    CHECK(scene.camera == before);
}

TEST_CASE_METHOD(Session, "a dropped file opens, and a bad one leaves the scene as it was") {
    play({DropEvent{{folder.write("100%s ##a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")}}});
    REQUIRE(scene.files.size() == 1);
    const Camera before = scene.camera;
    play({DropEvent{{folder.write("page.laz", "<html>%n")}}});
    CHECK(scene.files.size() == 1);
    CHECK(scene.camera == before);
}

TEST_CASE_METHOD(Session, "a dropped project replaces the scene, once the user has given the unsaved work up") {
    addSquare();
    press(GLFW_KEY_B, 'b');
    play({DropEvent{{folder.write("a.geodrape", R"({"geodrape_project": 1, "maps": [{"source": "builtin"}]})")}}});
    CHECK(scene.bookmarks.size() == 1);
    press(GLFW_KEY_D, 'd');
    CHECK(scene.bookmarks.empty());
    CHECK(scene.files.empty());
    CHECK(scene.maps.at(0).source == "builtin");
}

TEST_CASE_METHOD(Session, "the keys frame, face north, hide the panels and quit") {
    const FileLayer& file = addSquare();
    scene.camera = {{40, 10, 5000}, 120, -30};
    play({});
    press(GLFW_KEY_N, 'n');
    CHECK(std::abs(scene.camera.headingDeg) < 0.1);
    press(GLFW_KEY_F, 'f');
    CHECK(file.model.placement.trimmedBounds.distanceTo(viewport.view(scene).eye()) < 150);
    CHECK(pixelOf({-20, -20, 0}).x > viewport.coveredPx);
    press(GLFW_KEY_P, 'p');
    CHECK_FALSE(scene.settings.window.showPanels);

    const Camera before = scene.camera;
    play({KeyEvent{GLFW_KEY_Q, 'q', true, true}});
    CHECK(interface.wantsToQuit());
    CHECK(scene.camera == before);
}

TEST_CASE_METHOD(Session, "the hand tool moves and turns the file, and leaves the ground beside it to the camera") {
    const FileLayer& file = addSquare();
    play({});
    HandTool tool(scene, viewport, [&](const glm::dvec2& pixel) { return renderer.picker().pick(pixel, 0); });
    const auto pull = [&](const glm::dvec2& from, const glm::dvec2& to) {
        const bool taken = tool.handle(button(true), from);
        tool.handle(CursorEvent{to}, to);
        tool.handle(button(false), to);
        return taken;
    };
    tool.setMode(HandTool::Mode::Turn, file.id);
    CHECK_FALSE(pull(pixelOf({40, 0, 0}), {0, 0}));
    CHECK(pull(pixelOf({0, 15, 0}), pixelOf({15, 15, 0})));
    CHECK(file.model.placement.hand.turnDeg == Approx(45).margin(0.1));
    tool.setMode(HandTool::Mode::Move, file.id);
    CHECK(pull(pixelOf({0, 0, 0}), pixelOf({30, -10, 0})));
    CHECK(glm::distance(file.model.placement.trimmedBounds.centre, toEarth({30, -10, 0})) < 0.05);
}
