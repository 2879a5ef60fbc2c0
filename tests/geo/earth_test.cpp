#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "geo/camera.hpp"
#include "geo/mercator.hpp"
#include "support/random.hpp"

using namespace geodrape;
using namespace geodrape::geo;

TEST_CASE("places convert to Earth-centred metres and back") {
    CHECK(glm::distance(toEcef({0, 90, 10}), {0, 6378147, 0}) < 1e-6);
    CHECK(glm::distance(toEcef({-90, 0, 0}), {0, 0, -6356752.314245}) < 1e-6);
    test::Random random(1);
    for (int i = 0; i < 2000; ++i) {
        const Geodetic place{random.between(-90, 90), random.between(-180, 180), random.logBetween(1, 1e8) - 1e4};
        REQUIRE(glm::distance(toEcef(toGeodetic(toEcef(place))), toEcef(place)) < 1e-5);
    }
}

TEST_CASE("tiles have their well-known addresses") {
    const TileId berlin = TileId::containing(toMercator(52.5163, 13.3777), 17);
    CHECK(berlin == TileId{17, 70406, 42987});
    CHECK(berlin.parent().child(2) == berlin);
    CHECK(TileId{}.bounds().northDeg == Approx(85.0511288));
    CHECK(TileId::containing(toMercator(-90, 180), 2) == TileId{2, 0, 3});

    const GeoBox fiji{177, -19, -178, -16};
    CHECK(TileId{2, 0, 2}.overlaps(fiji));
    CHECK(TileId{2, 3, 2}.overlaps(fiji));
    CHECK_FALSE(TileId{2, 1, 2}.overlaps(fiji));
}

TEST_CASE("looking straight down, the heading is at the top") {
    const View view({{0, 0, 1000}, 90, -90}, {800, 600});
    const glm::dvec2 eastward = view.project(toEcef({0, 0.001, 0}));
    CHECK(eastward.x == Approx(400));
    CHECK(eastward.y == Approx(300 - 111.3195 * view.focalPx() / 1000));
}

TEST_CASE("what a ray hits is in the frustum, before the horizon, and at the ray's pixel") {
    test::Random random(2);
    for (int i = 0; i < 500; ++i) {
        const Geodetic target{random.between(-90, 90), random.between(-180, 180), 0};
        const View view(
            Camera::lookingAt(target, random.logBetween(5, 2e7), random.between(0, 360), random.between(-90, -2)),
            {640, 480});
        REQUIRE(glm::distance(view.project(toEcef(target)), {320, 240}) < 0.01);
        const glm::dvec2 pixel(random.between(0, 640), random.between(0, 480));
        if (const auto distance = distanceToEllipsoid(view.eye(), view.ray(pixel))) {
            const glm::dvec3 hit = view.eye() + view.ray(pixel) * *distance;
            REQUIRE(std::abs(toGeodetic(hit).heightM) < 1e-4);
            REQUIRE(glm::distance(view.project(hit), pixel) < 1e-4);
            REQUIRE(view.frustumIntersects({hit}));
            REQUIRE_FALSE(view.frustumIntersects({2.0 * view.eye() - hit}));
            REQUIRE_FALSE(view.behindHorizon(*distance, 0));
        }
    }
}
