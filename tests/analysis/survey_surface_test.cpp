#include <catch2/catch.hpp>

#include "analysis/made_survey.hpp"
#include "analysis/raster_export.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::terrain;
using namespace geodrape::analysis;
using Catch::Contains;
using test::cone;
using test::coneM3;
using test::MadeSurvey;
using test::MadeWorld;
using test::numberIn;
using test::SurveyForm;
using test::warningsOf;
using Kind = Measurement::Kind;

namespace {

/// The height of the lower convex hull of the points over a place, by trying every triangle of its nearest points.
double lowerHullM(std::vector<FilePoint> points, const glm::dvec2& at) {
    const auto offset = [&](const FilePoint& point) { return glm::dvec2(point.position) - at; };
    std::ranges::sort(points, {}, [&](const FilePoint& point) { return glm::length(offset(point)); });
    double leastM = INFINITY;
    for (int code = 0; code < 20 * 20 * 20; ++code) {
        const std::array corners{points[code % 20], points[code / 20 % 20], points[code / 400]};
        const glm::dmat3 plan({offset(corners[0]), 1}, {offset(corners[1]), 1}, {offset(corners[2]), 1});
        if (glm::determinant(plan) < 1e-9) continue;
        const glm::dvec3 weights = glm::inverse(plan)[2];
        if (std::min({weights.x, weights.y, weights.z}) < 0) continue;
        leastM =
            std::min(leastM, glm::dot(weights, {corners[0].position.z, corners[1].position.z, corners[2].position.z}));
    }
    return leastM;
}

/// A pile under a tree, through which a third of the pulses reach the ground.
std::vector<FilePoint> pileUnderTree(MadeSurvey& survey) {
    std::vector<FilePoint> points = survey.scan(cone, 10);
    for (size_t i = 0; i < points.size(); ++i) {
        if (i % 3 == 0 || glm::distance(glm::dvec2(points[i].position), {-6, -6}) > 5) continue;
        points[i].position.z = 115;
        points[i].classification = 5;
    }
    return points;
}

}  // namespace

TEST_CASE_METHOD(MadeSurvey, "a cloud's surface is its Delaunay TIN") {
    // On a paraboloid, the Delaunay triangles are the lower convex hull.
    const std::vector<FilePoint> points = scan([](const glm::dvec2& at) { return 100 + glm::dot(at, at) / 20; }, 0.3);
    addPoints(points);
    for (int i = 0; i < 25; ++i) {
        const glm::dvec2 at(random.between(-12, 12), random.between(-12, 12));
        REQUIRE(heightM(at.x, at.y) == Approx(lowerHullM(points, at)).margin(0.003).epsilon(0));
    }
}

TEST_CASE_METHOD(MadeSurvey, "a surveyed height is never blended, up to the survey's edge") {
    const SurveyForm form = GENERATE(SurveyForm::Dem, SurveyForm::Mesh, SurveyForm::Cloud);
    CAPTURE(form);
    addSurvey(form, [](const glm::dvec2& at) { return 100 + 0.6 * at.y; });
    addCoarseTerrain(70);
    for (const double eastM : {0.0, 18.0, 19.7}) CHECK(heightM(eastM, 3) == Approx(101.8).margin(0.003).epsilon(0));
    CHECK(heightM(20.5, 3) == Approx(70));

    const Answer heights = answerHeights(std::array{place(0, 0), place(30, 0)}, CloudSurface::Top, world);
    CHECK(heights.sources.at(0).share == 0.5);
    CHECK(heights.path.at(0).source == world.layers().at(0).name);
    CHECK_THAT(warningsOf(heights), Contains("mixes fine and coarse"));
}

TEST_CASE_METHOD(MadeSurvey, "the top of a cloud is its canopy, and its ground is beneath") {
    addPoints(pileUnderTree(*this));
    std::vector<Geodetic> places;
    places.reserve(300);
    for (int i = 0; i < 300; ++i) places.push_back(place(random.between(-8.5, -3.5), random.between(-8.5, -3.5)));
    const std::vector<double> topM = world.heightsM(places);
    CHECK(std::ranges::count_if(topM, [](double heightM) { return heightM > 114.99; }) > 290);

    Measurement pile = square(15);
    pile.surface = CloudSurface::Ground;
    CHECK(numberIn(ask(pile), "net") == Approx(coneM3).epsilon(0.005));
    Measurement sight{Kind::Sight, {place(-6, -6, 130), place(-6, -6, 103)}, false};
    CHECK(ask(sight).hit.value().heightM == Approx(115).margin(0.01));
    sight.surface = CloudSurface::Ground;
    CHECK_FALSE(ask(sight).hit);
}

TEST_CASE_METHOD(MadeSurvey, "the ground spans a building, and is never taken from unclassified points") {
    Measurement site = square(15, 100);
    site.surface = CloudSurface::Ground;
    SECTION("classified, beside its own DSM") {
        const auto isBuilding = [](const glm::dvec2& at) { return glm::length(at) < 10; };
        addPoints(scan([&](const glm::dvec2& at) { return isBuilding(at) ? NAN : 101; }, 4));
        addDem([&](const glm::dvec2& at) { return isBuilding(at) ? 110 : 101; }, 0.5);
        const Answer found = ask(site);
        CHECK(numberIn(found, "net") == Approx(900).epsilon(0.001));
        CHECK_THAT(warningsOf(found), Contains("bridged"));
    }
    SECTION("unclassified") {
        addPoints(scan(cone, 4, 0, 1));
        const Answer found = ask(site);
        CHECK(std::isnan(numberIn(found, "net")));
        CHECK_THAT(warningsOf(found), Contains("scan.las has no points classified as ground"));
    }
}

TEST_CASE_METHOD(MadeSurvey, "a DSM that hides a DTM is told, and control points hide neither") {
    addDem(cone, 0.25);
    addDem([](const glm::dvec2&) { return 100; }, 1, "dtm.tif");
    addPoints(scan([](const glm::dvec2&) { return 100; }, 0.01), "control.csv");
    const Answer found = ask(square(15));
    CHECK(numberIn(found, "net") == Approx(coneM3).epsilon(0.002));
    CHECK_THAT(warningsOf(found), Contains("dsm.tif hides dtm.tif") && Contains("lower there"));
}

TEST_CASE_METHOD(MadeSurvey, "two clouds that abut have no seam, and two of one ground add no bias") {
    addCoarseTerrain(92);
    SECTION("abutting") {
        addPoints(scan([](const glm::dvec2& at) { return at.x < 0 ? cone(at) : NAN; }, 10), "west.las");
        addPoints(scan([](const glm::dvec2& at) { return at.x < 0 ? NAN : cone(at); }, 10), "east.las");
    }
    SECTION("overlapping") {
        addPoints(scan(cone, 10, 0.04), "first.las");
        addPoints(scan(cone, 10, 0.04), "second.las");
    }
    const Answer found = ask(square(15, 100));
    CHECK(numberIn(found, "net") == Approx(coneM3).epsilon(0.005));
    for (const SourceShare& source : found.sources) CHECK_THAT(source.name, Contains(".las"));
}

TEST_CASE_METHOD(MadeSurvey, "a profile gives what it has across a gap, and noise is no climb") {
    const Measurement line{Kind::Profile, {place(-18, 1), place(18, 1)}};
    SECTION("gap") {
        addDem([](const glm::dvec2& at) { return std::abs(at.x) < 9 ? NAN : 100 + 0.1 * at.x; }, 0.5);
        const Answer found = ask(line);
        CHECK(numberIn(found, "climb") == Approx(3.6).margin(0.001));
        CHECK(numberIn(found, "surface_length") == Approx(std::hypot(36, 3.6)).margin(0.01));
        CHECK(numberIn(found, "covered") == Approx(0.5).margin(0.01));
        CHECK_THAT(warningsOf(found), Contains("no heights for 50% of the length"));
    }
    SECTION("noise") {
        addPoints(scan(cone, 40, 0.03));
        CHECK(numberIn(ask(line), "climb") == Approx(5.4).margin(0.25));
    }
}

TEST_CASE_METHOD(MadeSurvey, "cells that are coarser than the data, and data too coarse for the question, are told") {
    addDem(cone, 0.2);
    addCoarseTerrain(92);
    const Answer written =
        writeTerrain(folder.path("out.tif"), GeoBox::at(plan.middle()).grownBy(9), 1, world, progress);
    CHECK_THAT(warningsOf(written), Contains("sampled every 1 m, which is coarser than dsm.tif"));
    CHECK_THAT(warningsOf(ask({Kind::Volume, {place(100, 0), place(130, 0), place(100, 30)}})), Contains("too coarse"));
}

TEST_CASE_METHOD(MadeSurvey, "a DEM is written from a cloud") {
    addPoints(scan(cone, 10));
    writeTerrain(folder.path("out.tif"), GeoBox::at(plan.middle()).grownBy(18), 0.25, world, progress);
    world.set({{{{openHeights(folder.path("out.tif"), network)}}}});
    CHECK(numberIn(ask(square(15)), "net") == Approx(coneM3).epsilon(0.005));
}

TEST_CASE_METHOD(MadeSurvey, "a small cache holds less, and changes no answer") {
    addPoints(scan(cone, 100));
    const double roomyM3 = numberIn(ask(square(19)), "net");
    CHECK(world.cloudCacheBytes() > 2'000'000);
    state.cacheBytes = 1'000'000;
    world.set(state);
    CHECK(numberIn(ask(square(19)), "net") == Approx(roomyM3).epsilon(1e-6));
    CHECK(world.cloudCacheBytes() <= 500'000);
}

TEST_CASE_METHOD(MadeWorld, "a route that its cells made too steep is searched again more finely") {
    // A bank that cells of 25 m smooth away, with a gap 60 m from the straight line.
    setGround([](const glm::dvec2& at) { return std::abs(at.x - 10) < 5 && std::abs(at.y - 60) > 15 ? 504 : 500; });
    const Answer route = ask({.kind = Kind::Route, .points = {place(-6000, 0), place(6000, 0)}, .maxSlopeDeg = 12});
    CHECK(numberIn(route, "steepest") < 13.1);
    CHECK(numberIn(route, "cell") < 5);
    CHECK(numberIn(route, "length") < 12'050);
    CHECK_THAT(warningsOf(route), !Contains("Between them"));
}

TEST_CASE_METHOD(MadeSurvey, "two sites in one cloud are as fine as each alone") {
    std::vector<FilePoint> points = scan([](const glm::dvec2& at) { return glm::length(at) < 9 ? NAN : 100; }, 10);
    for (const FilePoint& point : scan(cone, 10))
        points.push_back({.position = point.position + glm::dvec3(3000, 3000, 0)});
    addPoints(points);
    CHECK(world.finestM(plan.middle(), 10) == Approx(0.33).margin(0.1));
    CHECK(std::isnan(heightM(0, 0)));
}

TEST_CASE_METHOD(MadeSurvey, "two surveys that opened as one cloud are told") {
    std::vector<FilePoint> points = scan(cone, 10);
    std::ranges::copy(scan([](const glm::dvec2&) { return 100; }, 10), std::back_inserter(points));
    addPoints(points);
    Measurement pile = square(15);
    CHECK_THAT(warningsOf(ask(pile)), Contains("has points beneath its top"));
    pile.surface = CloudSurface::Ground;
    CHECK_THAT(warningsOf(ask(pile)), Contains("lie in two layers"));
}

TEST_CASE_METHOD(MadeSurvey, "a sparse cloud blocks a sight at a wall, and not over level ground") {
    std::vector<FilePoint> points = scan([](const glm::dvec2&) { return 100; }, 1);
    for (int up = 0; up <= 8; ++up) {
        for (int north = 10; north <= 30; ++north) points.push_back({.position = {0, north / 2.0, 100 + up / 2.0}});
    }
    addPoints(points);
    const auto isBlocked = [&](double northM, double heightM) {
        return ask({Kind::Sight, {place(-18, northM, heightM), place(18, northM, heightM)}, false}).hit.has_value();
    };
    CHECK_FALSE(isBlocked(-5, 100.2));
    CHECK(isBlocked(10.2, 102.2));
    CHECK_FALSE(isBlocked(10.2, 104.2));
}

TEST_CASE_METHOD(MadeSurvey, "scan lines that lie far apart give their volume") {
    std::vector<FilePoint> points;
    for (int i = 0; i < 9 * 2000; ++i) {
        const glm::dvec2 at = glm::dvec2(i % 2000, i / 2000) * glm::dvec2(0.02, 5) - halfM;
        points.push_back({.position = {at, 102 + 0.05 * at.x}});
    }
    addPoints(points);
    CHECK(numberIn(ask(square(15, 100)), "net") == Approx(1800).epsilon(0.001));
}

TEST_CASE_METHOD(MadeSurvey, "the sea's surface and a far origin are told") {
    addCoarseTerrain(-40);
    CHECK_THAT(warningsOf(ask({Kind::Point, {{0, -30, NAN}}})), Contains("--sea-floor"));

    std::vector<FilePoint> points = scan(cone, 1);
    for (FilePoint& point : points) point.position += glm::dvec3(5000, 10000, 0);
    addCloud(points);
    CHECK_THAT(warningsOf(ask({Kind::Point, {place(5000, 10000)}})), Contains("9.8 m above its own z"));
}
