#include "analysis/sculpt.hpp"

#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "analysis/made_world.hpp"
#include "analysis/raster_export.hpp"
#include "support/scratch_folder.hpp"
#include "terrain/delta_grid.hpp"
#include "terrain/ground_materials.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::terrain;
using namespace geodrape::analysis;
using Catch::Contains;
using Tool = Brush::Tool;

namespace {

struct Site : test::MadeWorld {
    void dab(const Brush& brush, const glm::dvec2& at, const glm::dvec2& start = {0, 0}) {
        state.terrain.edits = sculpt({brush, plan.toPlace(at), plan.toPlace(start)}, world);
        world.set(state);
    }
};

}  // namespace

TEST_CASE_METHOD(Site, "raising and lowering add up at any size, also over a cube's edge, and leave the rest") {
    plan = SitePlan(GENERATE(Geodetic{47, 11}, Geodetic{0, 45}, Geodetic{-20, 180}));
    const auto ground = test::randomGround(21);
    setGround(ground);
    const double beyondM = heightM(101, 0);
    const double middleM = heightM(0, 0);
    dab({Tool::Raise, 100, 10}, {0, 0});
    CHECK(heightM(0, 0) == Approx(middleM + 10).margin(0.1));
    const double besideM = heightM(0.3, 0);
    const double raisedM = heightM(0, 0);
    dab({Tool::Lower, 0.2, 0.5}, {0, 0});
    CHECK(heightM(0, 0) == Approx(raisedM - 0.5).margin(0.01));
    CHECK(heightM(0.3, 0) == besideM);
    CHECK(heightM(101, 0) == Approx(beyondM).margin(0.05));
    CHECK_THROWS_WITH(dab({Tool::Raise, 100, 1, 0.01}, {0, 0}), Contains("too fine"));
}

TEST_CASE_METHOD(Site, "flattening levels the ground, and a grade is an even slope between its ends") {
    const auto ground = test::randomGround(22);
    setGround(ground);
    dab({Tool::Flatten, 40}, {100, 0}, {0, 0});
    for (const double eastM : {82, 100, 115}) CHECK(heightM(eastM, 5) == Approx(ground({0, 0})).margin(0.03));
    dab({Tool::Grade, 10}, {-100, 300}, {-100, 0});
    for (const double share : {0.1, 0.5, 0.8})
        CHECK(heightM(-97, 300 * share) ==
              Approx(std::lerp(ground({-100, 0}), ground({-100, 300}), share)).margin(0.03));
    CHECK(heightM(-112, 150) == Approx(ground({-112, 150})).margin(0.03));
}

TEST_CASE_METHOD(Site, "a spike goes and the slope round it stays, and smoothing evens out ripples") {
    setGround([](const glm::dvec2& at) {
        return 500 + 0.3 * at.x + (glm::length(at) < 2.5 ? 60 : 0) + (at.y > 100 ? 2 * std::sin(at.x / 3) : 0);
    });
    REQUIRE(heightM(0, 0) > 520);
    dab({Tool::RemoveSpikes, 40, 3}, {0, 0});
    for (const double eastM : {-3, -1, 0, 2}) CHECK(heightM(eastM, 0) == Approx(500 + 0.3 * eastM).margin(3));
    CHECK(heightM(18, 0) == Approx(505.4).margin(0.001));

    REQUIRE(heightM(4.7, 200) > 502.9);
    dab({Tool::Smooth, 45}, {0, 200});
    CHECK(heightM(4.7, 200) == Approx(501.4).margin(0.3));
}

TEST_CASE_METHOD(Site, "edits come back whole from their bytes, and from an exported GeoTIFF") {
    setGround(test::randomGround(23));
    dab({Tool::Raise, 60, 25}, {0, 0});
    dab({Tool::Flatten, 15}, {20, 10});
    const double editedM = heightM(18, 9);
    Bytes packed = packEdits(*state.terrain.edits);
    state.terrain.edits = std::make_shared<DeltaGrid>(unpackEdits(packed, "edits"));
    world.set(state);
    CHECK(heightM(18, 9) == editedM);
    packed.resize(packed.size() / 2);
    CHECK_THROWS_WITH(unpackEdits(packed, "edits"), Contains("edits"));

    const test::ScratchFolder folder;
    writeTerrain(folder.path("site.tif"), GeoBox::at(plan.middle()).grownBy(50), 0.5, world, progress);
    CHECK_THROWS_WITH(writeTerrain(folder.path("big.tif"), {10, 46, 12, 48}, 1, world, progress),
                      Contains("limit is 64 million"));
    const double slopeM = heightM(-25, 12);
    world.set({{{{openHeights(folder.path("site.tif"), network)}}}});
    CHECK(heightM(18, 9) == Approx(editedM).margin(0.01));
    CHECK(heightM(-25, 12) == Approx(slopeM).margin(0.01));
}

TEST_CASE("the close-up's textures vary, and repeat without a seam") {
    const GroundMaterials made = makeGroundMaterials();
    for (int material = 0; material < 4; ++material) {
        const auto stepAt = [&](int x) {
            int sum = 0;
            for (int y = 0; y < GroundMaterials::sidePx; ++y)
                sum += std::abs(made.at(GroundMaterials::Height, x, y, material) -
                                made.at(GroundMaterials::Height, x - 1, y, material));
            return sum;
        };
        CHECK(stepAt(100) > 0);
        CHECK(stepAt(0) < 2 * std::max(stepAt(100), stepAt(101)));
    }
}

TEST_CASE_METHOD(Site, "no brush makes heights where there are none, or drags the ground towards them") {
    setGroundWithHoles([](const glm::dvec2& at) { return at.x < 0 ? 500 : NAN; });
    dab({Tool::Smooth, 60}, {0, 0});
    CHECK(heightM(-6, 0) == Approx(500));
    dab({Tool::Raise, 60, 5}, {0, 0});
    CHECK(std::isnan(heightM(20, 0)));
    CHECK_THROWS_WITH(dab({Tool::Flatten, 20}, {-50, 0}, {50, 0}), Contains("no heights"));
}
