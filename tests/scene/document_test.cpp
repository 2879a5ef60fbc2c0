#include <catch2/catch.hpp>
#include <filesystem>
#include <latch>

#include "scene/camera/framing.hpp"
#include "scene/streaming/memory_plan.hpp"
#include "scene/workspace.hpp"
#include "support/eventually.hpp"
#include "support/scratch_folder.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::models;
using namespace geodrape::scene;

namespace {

struct Loading {
    test::ScratchFolder folder;
    Workspace workspace{{.cacheDir = folder.path("cache"), .offline = true}};
    Scene& scene = workspace.scene;
    Viewport& viewport = workspace.viewport;
    Loader& loader = workspace.loader;

    static Model standIn() {
        const Box box{{0, 0, 0}, {10, 10, 1}};
        return {.request = {"stand-in"},
                .facts = {.count = 5, .extent = box, .trimmedBounds = box},
                .placement = placeOnTangentPlane(box, {10, 20, 0})};
    }
};

}  // namespace

TEST_CASE("settings are remembered, and a save keeps what it did not change") {
    const test::ScratchFolder folder;
    const std::string path = folder.path("new/settings.json");
    CHECK(loadSettings(path) == Settings());

    Settings first;
    first.detail.filtering = Filtering::Trilinear;
    first.detail.texelPx = 0.9F;
    first.window.lastFolder = "/data/Süd";
    saveSettings(path, {}, first);
    CHECK(loadSettings(path) == first);

    // Another window, started with --memory, changes one thing.
    Settings before;
    before.cache.memoryMb = 12;
    Settings after = before;
    first.cache.connections = after.cache.connections = 2;
    saveSettings(path, before, after);
    CHECK(loadSettings(path) == first);
}

TEST_CASE("version 1 settings open, with odd values set right") {
    const test::ScratchFolder folder;
    const Settings settings =
        loadSettings(folder.write("settings.json", R"({"version": 1, "texel_px": 1e9, "max_zoom": 18,
        "filtering": "anisotropic", "memory_mb": "much", "disk_mb": 2048, "sparse_atlas": false, "unknown": []})"));
    CHECK(settings.detail == DetailSettings{.texelPx = 4, .maxZoom = 18, .filtering = Filtering::Anisotropic});
    CHECK(settings.cache == CacheSettings{.sparseAtlas = false, .diskMb = 2048});
}

TEST_CASE("damaged settings are set aside, and newer ones are left alone") {
    const test::ScratchFolder folder;
    const std::string damaged = folder.write("a.json", "{\"version\": 1, \"tex");
    CHECK_THROWS_WITH(loadSettings(damaged), Catch::Contains("a.json") && Catch::Contains("damaged"));
    saveSettings(damaged, {}, {});
    CHECK(std::filesystem::exists(damaged + ".damaged"));

    const std::string newer = folder.write("b.json", "{\"version\": 2}");
    CHECK_THROWS_WITH(saveSettings(newer, {}, {}), Catch::Contains("newer"));
    CHECK(asText(openFile(newer)->readAll()) == "{\"version\": 2}");
}

TEST_CASE("the memory plan never passes the budget, and a small file takes only what it can use") {
    for (const size_t megabytes : {4, 12, 48, 1024}) {
        for (const size_t fileBytes : {0UL, 1UL << 20U, 1UL << 40U}) {
            const MemoryPlan plan = planMemory(megabytes << 20U, 2, fileBytes);
            CHECK(plan.atlasBytes + plan.transitBytes + plan.chunkBytes == megabytes << 20U);
            CHECK(plan.atlasBytes >= (megabytes << 20U) / 4);
            CHECK(plan.chunkBytes <= fileBytes);
        }
    }
    const std::vector<BudgetClaim> claims{{1000, 1}, {10, 5}, {1000, 2}};
    CHECK(divideBudget(100, claims) == std::vector<double>{30, 10, 60});
}

TEST_CASE("noise is hidden by default, unless the file holds nothing else") {
    Model model{.facts = {.count = 10}};
    model.facts.classCounts[7] = 10;
    CHECK(defaultStyle(model).hiddenClasses.none());
    model.facts.classCounts[2] = 1;
    CHECK(defaultStyle(model).hiddenClasses == std::bitset<256>().set(7).set(18));
    CHECK(defaultStyle(model).colouring.mapShare == 0);
    CHECK(effectiveColourMode(model.facts, ColourMode::Own) == ColourMode::Height);
}

TEST_CASE_METHOD(Loading, "a file with no place opens alone, says so, and can be placed") {
    loader.openPaths({folder.write("roof.obj", "v 85000 447000 0\nv 85010 447000 0\nv 85000 447010 3\nf 1 2 3\n")});
    loader.wait();
    REQUIRE(scene.files.size() == 1);
    CHECK_FALSE(scene.appearance.globe);
    CHECK_THAT(workspace.notices.take().at(0).text, Catch::Contains("roof.obj") && Catch::Contains("no known place"));

    loader.files().place(scene.files[0].id, {.crs = "EPSG:28992"});
    loader.wait();
    CHECK(scene.appearance.globe);
    CHECK(scene.files[0].style.colouring.mapShare == 1);
    CHECK(scene.camera.eye.latDeg == Approx(52.007).margin(0.001));

    const Placement before = scene.files[0].model.placement;
    loader.files().place(scene.files[0].id, {.crs = "EPSG:1"});
    loader.wait();
    CHECK(workspace.notices.takeFailure() != nullptr);
    CHECK(scene.files[0].model.placement.projection == before.projection);
}

TEST_CASE_METHOD(Loading, "a load that fails or is cancelled after its preview leaves the scene as it was") {
    const bool cancels = GENERATE(false, true);
    const Camera before = scene.camera;
    std::latch previewSeen(1);
    const auto make = [&](const OpenContext& context) -> Model {
        context.onPreview(standIn());
        previewSeen.wait();
        context.progress.throwIfCancelled();
        throw InputError("scan.las", "it is damaged");
    };
    loader.files().makeModels("scan.las", {make}, {});
    CHECK(test::eventually([&] { return loader.update(), !scene.files.empty(); }));
    CHECK(scene.camera != before);
    if (cancels) {
        loader.queue().running().at(0).progress->cancel();
        // At once, though the thread has not noticed yet.
        loader.update();
        CHECK((scene.files.empty() && loader.queue().running().empty()));
    }
    previewSeen.count_down();

    loader.wait();
    CHECK(scene.files.empty());
    CHECK(scene.camera == before);
    CHECK(workspace.notices.take().at(0).text == (cancels ? "scan.las: cancelled" : "scan.las: it is damaged"));
    CHECK((workspace.notices.takeFailure() == nullptr) == cancels);
}

TEST_CASE_METHOD(Loading, "bad files do not keep the others from opening, and a placed one brings the globe back") {
    const std::string triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    loader.openPaths({folder.write("a.las", "<html>"), folder.write("b.obj", "v 0 0 0\nf 1 2 9\n"),
                      folder.write("c.obj", triangle)});
    CHECK(test::eventually([&] { return loader.update(), loader.queue().running().empty(); }));
    REQUIRE(scene.files.size() == 1);
    CHECK(std::ranges::count(workspace.notices.take(), LogLevel::Error, &Notice::level) == 2);
    CHECK(workspace.notices.takeFailure() != nullptr);
    CHECK_FALSE(scene.appearance.globe);

    loader.files().makeModels("stand-in", {[](const OpenContext&) { return standIn(); }}, {});
    loader.wait();
    CHECK(scene.appearance.globe);
    CHECK(frameFiles(scene, viewport).eye.heightM < 100);
}

TEST_CASE_METHOD(Loading, "maps stack in the order asked for, and one that fails leaves no layer") {
    loader.sources().openMap("builtin#opacity=0.5");
    loader.sources().openMap(folder.path("missing"));
    loader.sources().openMap("osm");
    CHECK(test::eventually([&] { return loader.update(), loader.queue().running().empty(); }));
    REQUIRE(scene.maps.size() == 2);
    CHECK(scene.maps[0].opacity == 0.5F);
    CHECK(scene.credits().at(0) == "© OpenStreetMap contributors");
    scene.maps[1].visible = false;
    CHECK(scene.credits().size() == 1);
}
