#include "demo/demo.hpp"

#include <catch2/catch.hpp>

#include "demo/island.hpp"
#include "support/stage.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::demo;
using namespace geodrape::scene;

TEST_CASE_METHOD(test::Stage, "the demo's houses stand on the roofs of its map, and it says that it is generated") {
    origin = island::origin;
    addMap(demoMapInfo(), demoMapPainter());
    workspace.loader.files().makeModels("demo", {makeDemoMesh, makeDemoCloud}, {.frame = false});
    const std::vector<island::House> houses = island::allHouses();
    REQUIRE(houses.size() > 300);
    for (size_t i = 0; i < houses.size(); i += houses.size() / 6) {
        const glm::dvec3 ridge(island::fromGrid(houses[i].centre), houses[i].ridgeM);
        scene.camera = Camera::lookingAt(toGeodetic(toEarth(ridge)), 120, 0, -90);
        CHECK(test::colourAt(picture(), {160, 120}) == Rgb{214, 190, 174});
        CHECK(toGeodetic(renderer.picker().pick({160, 120}, 0).value()).heightM == Approx(ridge.z).margin(0.8));
    }
    CHECK(scene.files.size() == 2);
    CHECK_THAT(scene.credits().at(0), Catch::Contains("generated"));
}
