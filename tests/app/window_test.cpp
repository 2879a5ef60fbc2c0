#include "app/on_screen.hpp"
#include "scene/settings.hpp"

using namespace geodrape;
using namespace geodrape::scene;
using Catch::Contains;
using test::eventually;
using test::OnScreen;

TEST_CASE_METHOD(OnScreen, "the window draws, zooms, drags, flies, rests and quits") {
    startAndRest({"--flat", "--camera", "48,16,3000,0,-90"});
    const Rgb first = colourAt(600, 260);
    CHECK(first[0] == 150);

    xdo({"mousemove", "600", "300", "click", "--repeat", "5", "4"});
    CHECK(eventually([&] { return colourAt(600, 260)[0] == 170; }));
    rest();

    const Rgb grabbed = colourAt(780, 260);
    REQUIRE(colourAt(380, 260) != grabbed);
    xdo({"mousemove", "780", "300", "mousedown", "1", "mousemove", "380", "300"});
    rest();
    xdo({"mouseup", "1"});
    rest();
    CHECK(colourAt(380, 260) == grabbed);

    xdo({"keydown", "e"});
    CHECK(eventually([&] { return colourAt(600, 260)[0] < 160; }));
    xdo({"keyup", "e"});
    // A still view uses no processor time at all.
    REQUIRE(eventually([&] {
        const double before = app->processorTime();
        std::this_thread::sleep_for(std::chrono::milliseconds(600));
        return app->processorTime() == before;
    }));
    CHECK(quit() == 0);
}

TEST_CASE_METHOD(OnScreen, "File > Open takes a typed path, a bad file only says why, and settings are remembered") {
    startAndRest({});
    const auto open = [&](const std::string& path) {
        xdo({"key", "ctrl+o"});
        rest();
        xdo({"type", path});
        xdo({"key", "Return"});
    };
    open(home.write("broken.ply", "ply\n"));
    CHECK(eventually([&] { return app->errors().find("broken.ply") != std::string::npos; }));
    open(home.write("wedge.obj", "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n"));
    xdo({"search", "--sync", "--name", "wedge.obj - geodrape"});

    xdo({"key", "p"});
    CHECK(quit() == 0);
    CHECK_FALSE(loadSettings(home.path(".config/geodrape/settings.json")).window.showPanels);
}

TEST_CASE_METHOD(OnScreen, "with the server out of reach the window opens on the built-in Earth, and fills in later") {
    server.stop();
    startAndRest({"--camera", "24,10,3e6,0,-90"});
    CHECK(colourAt(500, 300)[2] > 60);
    CHECK(eventually([&] { return app->errors().find("cannot be reached") != std::string::npos; }));
    server.start();
    CHECK(eventually([&] { return colourAt(500, 300)[2] < 20; }));
    CHECK(quit() == 0);
}

TEST_CASE_METHOD(OnScreen, "a window whose command line cannot be met ends with one sentence") {
    start({home.write("wedge.obj", "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n"), "--crs", "EPSG:999999"});
    CHECK(app->wait() == 1);
    CHECK_THAT(app->errors(), Catch::Matches("geodrape: error: .*EPSG:999999.*\n"));

    display["MESA_GL_VERSION_OVERRIDE"] = "3.3";
    start({});
    CHECK(app->wait() == 1);
    CHECK_THAT(app->errors(), Contains("OpenGL 4.5"));
}
