#include "scene/viewport.hpp"

#include <catch2/catch.hpp>

#include "scene/camera/framing.hpp"
#include "scene/camera/ground_camera.hpp"
#include "scene/workspace.hpp"

using namespace geodrape;
using namespace geodrape::scene;

TEST_CASE("one scene is framed to suit each viewport") {
    const Scene scene;
    const Viewport wide{.sizePx = {800, 400}};
    const Viewport narrow{.sizePx = {200, 400}};
    CHECK(narrow.view(scene).sizePx() == glm::ivec2(200, 400));
    CHECK(frameEarth({}, scene, narrow).eye.heightM > 2 * frameEarth({}, scene, wide).eye.heightM);
}

TEST_CASE("opening a project keeps the window's measures, and drops what was seen of the scene before") {
    Workspace workspace({.offline = true});
    Viewport& viewport = workspace.viewport;
    viewport = {.sizePx = {640, 480}, .displayScale = 2, .coveredPx = 100, .seen = {.settled = true}};
    viewport.frozenView = viewport.view(workspace.scene);
    aimAtGround(workspace.scene, viewport, {11, 47, 11.01, 47.01});
    REQUIRE(viewport.aim);

    workspace.loader.projects().restore({}, false);
    CHECK(viewport.sizePx == glm::ivec2(640, 480));
    CHECK(viewport.displayScale == 2);
    CHECK(viewport.coveredPx == 100);
    CHECK_FALSE(viewport.frozenView);
    CHECK_FALSE(viewport.aim);
    CHECK_FALSE(viewport.seen.settled);
}
