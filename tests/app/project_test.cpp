#include <csignal>
#include <filesystem>

#include "app/close_button.hpp"
#include "app/on_screen.hpp"
#include "app/project_options.hpp"
#include "scene/project/project_file.hpp"
#include "support/made_project.hpp"
#include "support/random.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::terrain;
using namespace geodrape::models;
using namespace geodrape::scene;
using namespace geodrape::app;
using Catch::Contains;
using test::eventually;
using test::Words;
namespace fs = std::filesystem;

namespace {

std::string copySite(const test::ScratchFolder& home) {
    fs::copy(GEODRAPE_TEST_DATA "/project-1", home.path("site"), fs::copy_options::recursive);
    return home.path("site/site.geodrape");
}

Project read(const std::string& path) {
    return readProject(path, KeyRing());
}

struct Working : test::OnScreen {
    void enter(const std::string& text) const {
        xdo({"type", text});
        press("Return");
    }
    std::string title() const { return std::string(trimmed(xdo({"getwindowfocus", "getwindowname"}))); }
    void crash() {
        kill(app->id(), SIGKILL);
        CHECK(app->wait() == 128 + SIGKILL);
    }
    bool hasAutosave() const {
        std::error_code ignored;
        return std::ranges::any_of(fs::directory_iterator(home.path(".local/state/geodrape/autosave"), ignored),
                                   [](const auto& entry) { return entry.path().extension() == ".geodrape"; });
    }

    std::string path = home.path("work.geodrape");
};

}  // namespace

TEST_CASE("options win over a project, and leave the rest of it as it is") {
    const test::ScratchFolder home;
    const std::string path = copySite(home);
    CHECK(parseWithProject({path}).project->appearance == read(path).appearance);
    CHECK(parseWithProject({path}).project->view == read(path).view);

    const auto project = parseWithProject({"--exaggeration", "1", path, "--map", "none", "--color", "own", "--fov",
                                           "60", "--crs", "EPSG:25832"})
                             .project;
    CHECK(project->appearance.relief.exaggeration == 1);
    CHECK(project->appearance.relief.sunAzimuthDeg == 120);
    CHECK(project->view.camera == Camera{{47.005, 11.01, 2500}, 20, -50, 60});
    CHECK_FALSE(project->maps.at(0).visible);
    CHECK(project->terrains.at(0).visible);
    CHECK(project->files.at(0).colouring->mode == ColourMode::Own);
    CHECK(project->files.at(0).placing == PlacingOptions{.crs = "EPSG:25832", .up = UpAxis::Z});
    CHECK(parseWithProject({path, "--camera", "1,2,300,0,-90"}).project->view.camera->eye.heightM == 300);
    CHECK_THROWS_AS(parseWithProject({path, path}), UsageError);
    for (const std::string& input : {path, home.path("site/ground.asc")})
        CHECK_THROWS_WITH(parseWithProject({"render", path, "-o", input}), Contains("one of the inputs"));
}

TEST_CASE("render and query open a project, and fail for a file that it misses") {
    const test::ScratchFolder home;
    const std::string path = copySite(home);
    const Words query{GEODRAPE_PROGRAM, "query", "height", path, "--at", "47.01,11.01", "--offline"};
    test::Process asked(query, home);
    CHECK(asked.wait() == 0);
    CHECK_THAT(asked.output(), Contains("512.25"));

    // Under a sanitizer on a busy machine, the project's measurements can outlast the default timeout.
    test::Process drawn(
        {GEODRAPE_PROGRAM, "render", path, "-o", home.path("out.png"), "--size", "64x48", "--offline", "--flat",
         "--map", "none", "--view", "3d", "--camera", "47.012,11.012,560,0,-90", "--timeout", "300"},
        home);
    REQUIRE(drawn.wait() == 0);
    const Image picture = decodeImage(openFile(home.path("out.png"))->readAll(), "", 64);
    // The shed's own paint, under a quarter of no map.
    CHECK(test::difference(test::colourAt(picture, {32, 24}), {150, 75, 38}) <= 1);

    test::Process measured(
        {GEODRAPE_PROGRAM, "render", path, "-o", home.path("out.png"), "--size", "64x48", "--offline", "--map", "none",
         "--view", "3d", "--camera", "47.01,11.01,3000,0,-90", "--timeout", "300"},
        home);
    REQUIRE(measured.wait() == 0);
    // The white dot of the point that was measured there.
    CHECK(test::colourAt(decodeImage(openFile(home.path("out.png"))->readAll(), "", 64), {32, 24}) ==
          Rgb{255, 255, 255});

    fs::remove(home.path("site/ground.asc"));
    test::Process failed(query, home);
    CHECK(failed.wait() == 1);
    CHECK_THAT(failed.errors(), Contains("ground.asc"));
}

TEST_CASE_METHOD(Working, "the window saves, and asks before New, Open, Quit or its close button drops work") {
    startAndRest({"--flat", "--camera", "48,16,3000,0,-90"});
    press("b");
    CHECK(title() == "*geodrape");
    test::pressCloseButton(display["DISPLAY"], std::stoul(xdo({"getwindowfocus"})));
    rest();
    press("Return");
    enter(home.path("work"));
    REQUIRE(app->wait() == 0);
    CHECK(read(path).bookmarks.at(0).camera.eye == Geodetic{48, 16, 3000});
    CHECK_FALSE(hasAutosave());

    startAndRest({});
    press("ctrl+o");
    enter(path);
    CHECK(title() == "work.geodrape - geodrape");
    CHECK(colourAt(600, 260)[0] == 150);
    press("b");
    for (const char* key : {"ctrl+n", "ctrl+q"}) {
        press(key);
        press("Escape");
        CHECK(title() == "*work.geodrape - geodrape");
    }
    press("ctrl+shift+s");
    enter(home.path("v1.2"));
    CHECK(title() == "v1.2.geodrape - geodrape");
    press("b");
    press("ctrl+s");
    CHECK(read(home.path("v1.2.geodrape")).bookmarks.size() == 3);
    press("b");
    press("ctrl+o");
    enter(path);
    press("d");
    CHECK(title() == "work.geodrape - geodrape");
    CHECK(read(home.path("v1.2.geodrape")).bookmarks.size() == 3);
    press("ctrl+n");
    CHECK(title() == "geodrape");
    CHECK(quit() == 0);
}

TEST_CASE_METHOD(Working, "the window offers work back after a crash, and finds a missing file again") {
    writeProject(path, {.files = {{"Wedge", {home.path("wedge.obj")}}}}, KeyRing());
    const std::string moved = home.write("moved/wedge.obj", "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n");
    startAndRest({path, "--flat"});
    CHECK_THAT(app->errors(), Contains("wedge.obj"));
    click(400, 318);
    enter(moved);
    CHECK(title() == "*work.geodrape - geodrape");
    REQUIRE(eventually([&] { return hasAutosave(); }));
    crash();

    startAndRest({"--flat"});
    press("Return");
    CHECK(title() == "*work.geodrape - geodrape");
    xdo({"key", "ctrl+s"});
    CHECK(quit() == 0);
    CHECK(read(path).files.at(0).paths == Words{moved});
    CHECK_FALSE(hasAutosave());
}

TEST_CASE_METHOD(Working, "what is measured and edited in the window is saved, and undoing it is saved too") {
    const auto savedHeight = [&] {
        test::Process query({GEODRAPE_PROGRAM, "query", "height", path, "--at", "47.01,11.01", "--offline"}, home);
        REQUIRE(query.wait() == 0);
        return std::stod(query.output());
    };
    copySite(home);
    startAndRest({"--terrain", home.path("site/ground.asc#crs=EPSG:4326"), "--camera", "47.01,11.01,1200,0,-90"});
    press("x");
    click(400, 300);
    press("i");
    click(600, 300);
    press("ctrl+s");
    enter(path);
    const double editedM = savedHeight();
    CHECK(editedM > 500.5);
    CHECK(read(path).measurements.size() == 1);

    press("ctrl+z");
    press("ctrl+s");
    CHECK(savedHeight() == Approx(500));
    press("ctrl+y");
    press("ctrl+s");
    press("ctrl+o");
    enter(path);
    // An opened project has no history.
    press("ctrl+z");
    press("ctrl+s");
    CHECK(savedHeight() == editedM);
    CHECK(quit() == 0);
}

TEST_CASE_METHOD(Working, "killing the program while it saves leaves the project whole") {
    const auto edits = std::make_shared<DeltaGrid>();
    test::Random random(1);
    for (int x = 0; x < 300; ++x) {
        DeltaGrid::Heights deltasM;
        for (float& deltaM : deltasM) deltaM = static_cast<float>(random.between(-5, 5));
        edits->add({0, 24, x, 0}, deltasM);
    }
    const std::string folder = fs::canonical(home.path()) / "kept";
    path = folder + "/work.geodrape";
    writeProject(path, {.edits = edits}, KeyRing());
    startAndRest({path, "--flat", "--no-globe"});

    const test::Process saving({"xdotool", "key", "--repeat", "300", "--repeat-delay", "200", "ctrl+s"}, home, display);
    const auto isWriting = [&](const fs::path& descriptor) {
        std::error_code ignored;
        return fs::read_symlink(descriptor, ignored).string().starts_with(folder);
    };
    const std::string descriptors = "/proc/" + std::to_string(app->id()) + "/fd";
    REQUIRE(eventually([&] {
        // Held still, so that it is killed with the file open.
        kill(app->id(), SIGSTOP);
        if (std::ranges::any_of(fs::directory_iterator(descriptors), isWriting)) return true;
        kill(app->id(), SIGCONT);
        return false;
    }));
    crash();
    CHECK(packEdits(*read(path).edits) == packEdits(*edits));
}

TEST_CASE_METHOD(Working, "Go To, bookmarks, their flight and the compass move the camera") {
    startAndRest({"--camera", "48,16,3000,90,-90"});
    const auto camera = [&] {
        press("ctrl+s");
        return read(path).view.camera.value();
    };
    press("ctrl+s");
    enter(path);
    press("b");
    click(378, 522);
    CHECK(camera().headingDeg == Approx(0).margin(0.1));

    press("g");
    enter("nowhere");
    press("ctrl+a");
    enter("33d54mS 151 13 30 E");
    CHECK(camera().eye.latDeg == Approx(-33.9).margin(0.001));
    CHECK(camera().eye.lonDeg == Approx(151.225).margin(0.02));

    press("shift+b");
    CHECK(camera() == Camera{{48, 16, 3000}, 90, -90});
    CHECK(quit() == 0);
}

TEST_CASE_METHOD(Working, "a screenshot has its own size and detail, with credits, and none of the panels") {
    startAndRest({"--flat", "--camera", "48,16,3000,0,-90"});
    press("F12");
    xdo({"type", "1600"});
    press("Tab");
    enter("1200");
    enter(home.path("shot"));
    REQUIRE(eventually([&] { return fs::exists(home.path("shot.png")); }));
    const Image shot = decodeImage(openFile(home.path("shot.png"))->readAll(), "", 4096);
    REQUIRE(glm::ivec2(shot.width, shot.height) == glm::ivec2(1600, 1200));
    CHECK(test::colourAt(shot, {100, 150})[0] == 160);
    CHECK(test::colourAt(shot, {1597, 1197})[2] > 150);
    rest();
    CHECK(colourAt(600, 260)[0] == 150);
    CHECK(quit() == 0);
}
