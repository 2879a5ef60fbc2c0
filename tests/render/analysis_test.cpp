#include <catch2/catch.hpp>
#include <filesystem>
#include <glm/geometric.hpp>

#include "scene/camera/navigator.hpp"
#include "scene/camera/obstacles.hpp"
#include "scene/inputs.hpp"
#include "scene/tools/measurement_runner.hpp"
#include "scene/tools/terrain_editor.hpp"
#include "support/eventually.hpp"
#include "support/made_terrain.hpp"
#include "support/stage.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::analysis;
using namespace geodrape::scene;
using test::colourAt;
using Kind = Measurement::Kind;

namespace {

struct Field : test::Stage {
    Field() {
        scene.appearance.background = Rgb{255, 0, 255};
        addMap({.maxZoom = 0}, [](const TileId&) { return test::solidTile({200, 200, 200, 255}); });
        scene.terrains.push_back({{1000}, test::madeHeights([](double, double) { return 200; })});
    }

    void work() {
        REQUIRE(test::eventually([&] {
            editor.update();
            runner.update();
            return editor.progress() == nullptr && !runner.busy();
        }));
    }
    Geodetic place(double eastM, double northM) const { return toGeodetic(toEarth({eastM, northM, 0})); }
    void raise(double eastM, double metres) {
        editor.beginStroke();
        editor.add({{Brush::Tool::Raise, 20, metres}, place(eastM, 0)});
        work();
    }
    double drawnM() {
        picture();
        return toGeodetic(renderer.picker().pick({160, 120}, 0).value()).heightM;
    }

    TerrainEditor editor{workspace};
    MeasurementRunner runner{scene, viewport, workspace.services};
};

struct Walker : test::Stage {
    Walker() {
        // A floor with a step up at x = 5, and a wall at x = 10.
        MeshData mesh;
        for (const glm::dvec2 corner : {glm::dvec2(-20, 0), {5, 0}, {5, 0.4}, {10, 0.4}, {10, 9}}) {
            const auto first = static_cast<uint32_t>(mesh.positions.size());
            mesh.positions.insert(mesh.positions.end(), {{corner.x, -90, corner.y}, {corner.x, 90, corner.y}});
            if (first > 0)
                mesh.indices.insert(mesh.indices.end(), {first - 2, first, first + 1, first - 2, first + 1, first - 1});
        }
        addMesh(mesh);
    }

    glm::dvec3 eye() const { return (toEcef(scene.camera.eye) - toEcef(origin)) * enuAxes(origin); }
    void goUntil(const glm::dvec3& thrust, const std::function<bool()>& hasArrived) {
        navigator.setThrust(thrust);
        const auto step = [&] {
            for (int i = 0; i < 5; ++i) navigator.advance(0.04);
            return hasArrived();
        };
        REQUIRE(test::eventually(step));
    }

    Obstacles obstacles{scene, workspace.services};
    Navigator navigator{scene, viewport, [this](const glm::dvec2&) { return toEarth({0, 0, 0}); }, &obstacles};
};

}  // namespace

TEST_CASE_METHOD(Field, "the mesh and the answers follow an edit, its undoing and its redoing") {
    scene.measurements.push_back({{Kind::Point, {place(0, 0)}}});
    const auto answeredM = [&] {
        work();
        return runner.results().at(0).answer->points.at(0).heightM;
    };
    raise(0, 10);
    const double onceM = answeredM();
    CHECK(onceM == Approx(210).margin(0.1));
    CHECK(drawnM() == Approx(210).margin(1));
    raise(0, 5);
    CHECK(answeredM() == Approx(215).margin(0.1));
    editor.undo();
    CHECK(answeredM() == onceM);
    editor.undo();
    CHECK(answeredM() == 200);
    CHECK(drawnM() == Approx(200).margin(0.05));
    CHECK_FALSE(editor.canUndo());
    editor.redo();
    CHECK(answeredM() == onceM);
    editor.removeAll();
    CHECK(answeredM() == 200);
    editor.undo();
    CHECK(answeredM() == onceM);

    scene.edits = nullptr;
    work();
    CHECK_FALSE(editor.canUndo());
}

TEST_CASE_METHOD(Field, "undo takes one stroke at a time, and leaves an export to finish") {
    raise(0, 10);
    const auto raised = scene.edits;
    editor.beginStroke();
    editor.add({{Brush::Tool::Raise, 20, 5}, place(0, 0)});
    editor.update();
    editor.undo();
    work();
    CHECK(scene.edits == raised);

    editor.exportTerrain(folder.path("site.tif"), editor.editedArea().value());
    editor.update();
    editor.redo();
    editor.undo();
    CHECK(editor.isExporting());
    work();
    CHECK_FALSE(scene.edits);
    CHECK(std::filesystem::exists(folder.path("site.tif")));
}

TEST_CASE_METHOD(Field, "nothing that the scene reads may be written over") {
    scene.terrains[0].source =
        folder.write("all.vrt", "<SourceFilename relativeToVRT=\"1\">part.tif</SourceFilename>") + "#blend=add";
    for (const std::string& path : {folder.path("./all.vrt"), folder.write("part.tif", "II")})
        CHECK_THROWS_WITH(refuseToOverwrite(path, inputsOf(scene)), Catch::Contains("one of the inputs"));
    CHECK_NOTHROW(refuseToOverwrite(folder.write("other.tif", "II"), inputsOf(scene)));
}

TEST_CASE_METHOD(Field, "a viewshed is painted where it lies, and can be cancelled and hidden") {
    raise(30, 8);
    scene.measurements.push_back({{.kind = Kind::Viewshed, .points = {place(0, 0)}, .radiusM = 70}});
    runner.update();
    REQUIRE(runner.progressOf(0) != nullptr);
    runner.cancel();
    work();
    CHECK(runner.results()[0].problem == "Cancelled.");
    CHECK_FALSE(scene.viewshed);

    runner.retry(0);
    work();
    scene.camera = Camera::lookingAt(origin, 260, 50, -70);
    const Image painted = picture();
    const Rgb seen = colourAt(painted, pixelOf({0, 60, 0}));
    CHECK(seen[1] > seen[0] + 60);
    CHECK(colourAt(painted, pixelOf({-66, 0, 0})) == seen);
    CHECK(colourAt(painted, pixelOf({60, 0, 0}))[1] < 120);
    CHECK(colourAt(painted, pixelOf({-74, 0, 0})) == Rgb{200, 200, 200});
    scene.measurements[0].visible = false;
    work();
    CHECK(colourAt(picture(), pixelOf({0, 60, 0})) == Rgb{200, 200, 200});
}

TEST_CASE_METHOD(Field, "the close-up displaces the ground without a crack, and no pick sees it") {
    const auto rough = [](double latDeg, double lonDeg) {
        return test::hills(latDeg, lonDeg) + 6 * std::sin(latDeg * 9e3) * std::sin(lonDeg * 7e3);
    };
    scene.terrains[0].heights = test::madeHeights(rough, 17);
    scene.appearance.flat = false;
    scene.appearance.relief.snowLineM = static_cast<float>(rough(47, 11));
    for (const double headingDeg : {0, 130, 250}) {
        scene.camera = {{47, 11, rough(47, 11) + 25}, headingDeg, -50};
        scene.appearance.relief.closeUp = false;
        const Image plain = picture();
        const glm::dvec3 plainPoint = renderer.picker().pick({160, 200}, 0).value();
        scene.appearance.relief.closeUp = true;
        const Image dressed = picture();
        CHECK(renderer.drawCalls() >= 2);
        CHECK(test::difference(plain, dressed) > 40);
        int holes = 0;
        for (int i = 0; i < 320 * 240; ++i) holes += colourAt(dressed, {i % 320, i / 320}) == Rgb{255, 0, 255} ? 1 : 0;
        CHECK(holes == 0);
        const Geodetic picked = toGeodetic(renderer.picker().pick({160, 200}, 0).value());
        CHECK(picked.heightM == Approx(rough(picked.latDeg, picked.lonDeg)).margin(0.1));
        CHECK(glm::distance(toEcef(picked), plainPoint) < 1.5);
    }
}

TEST_CASE_METHOD(Walker, "flying slides along a wall") {
    scene.camera = {toGeodetic(toEarth({0, 0, 4})), 45, 0};
    goUntil({0, 0, 1}, [&] { return eye().y > 20; });
    CHECK(eye().x == Approx(9.7).margin(0.02));
}

TEST_CASE_METHOD(Walker, "a walker keeps its eye height up a step, and stops at a wall") {
    scene.camera.headingDeg = 60;
    REQUIRE(navigator.walkAt({0, 0}));
    goUntil({0, 0, 0}, [&] { return !navigator.moving(); });
    CHECK(eye().z == Approx(1.7).margin(0.01));
    goUntil({0, 1, 1}, [&] { return eye().y > 12; });
    CHECK(eye().x == Approx(9.7).margin(0.02));
    CHECK(eye().z == Approx(2.1).margin(0.01));

    const Geodetic standing = scene.camera.eye;
    navigator.beginDrag({100, 100});
    navigator.moveCursor({140, 100});
    navigator.endGesture();
    CHECK(scene.camera.headingDeg == Approx(52.5).margin(0.01));
    CHECK(scene.camera.eye == standing);
    navigator.zoom({100, 100}, -1);
    CHECK_FALSE(navigator.isWalking());
}
