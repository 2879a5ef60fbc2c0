#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <map>
#include <numeric>
#include <queue>

#include "analysis/answer_text.hpp"
#include "analysis/made_world.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::analysis;
using Catch::Contains;
using test::MadeWorld;
using test::numberIn;
using Kind = Measurement::Kind;

namespace {

/// Dijkstra's search on a lattice of 4 m with 16 headings, each step checked against the true ground.
double shortestGentleM(const std::function<double(const glm::dvec2&)>& ground, const glm::ivec2& from,
                       const glm::ivec2& to, double rise) {
    constexpr int reach = 60;
    std::map<std::pair<int, int>, double> done;
    using Waiting = std::tuple<double, int, int>;
    std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting;
    for (waiting.emplace(0, from.x, from.y); !waiting.empty();) {
        const auto [costM, x, y] = waiting.top();
        waiting.pop();
        if (glm::ivec2(x, y) == to) return costM;
        if (std::max(std::abs(x), std::abs(y)) > reach || !done.emplace(std::pair(x, y), costM).second) continue;
        const double hereM = ground(glm::dvec2(x, y) * 4.0);
        for (int i = 0; i < 25; ++i) {
            const glm::ivec2 step(i % 5 - 2, i / 5 - 2);
            if (std::gcd(step.x, step.y) != 1 || done.contains({x + step.x, y + step.y})) continue;
            const double stepM = 4 * glm::length(glm::dvec2(step));
            if (std::abs(ground(glm::dvec2(x + step.x, y + step.y) * 4.0) - hereM) <= rise * stepM)
                waiting.emplace(costM + stepM, x + step.x, y + step.y);
        }
    }
    return INFINITY;
}

}  // namespace

TEST_CASE_METHOD(MadeWorld, "distances and areas are the ellipsoid's") {
    // A quarter of the equator, the meridian's quadrant, and an eighth of the Earth.
    CHECK(numberIn(ask({Kind::Distance, {{0, 0}, {0, 90}}, false}), "length") ==
          Approx(10'018'754.171).margin(0.01).epsilon(0));
    CHECK(numberIn(ask({Kind::Distance, {{0, 9}, {90, 9}}, false}), "length") ==
          Approx(10'001'965.729).margin(0.01).epsilon(0));
    CHECK(numberIn(ask({Kind::Area, {{0, 0}, {0, 90}, {90, 0}}, false}), "area") ==
          Approx(510'065'621.72e6 / 8).epsilon(1e-9));

    setGround([](const glm::dvec2& at) { return 500 + 0.75 * at.x; });
    const Answer slope = ask({Kind::Distance, {place(0, 0), place(400, 0)}});
    CHECK(numberIn(slope, "length") == Approx(400).margin(0.001));
    CHECK(numberIn(slope, "surface_length") == Approx(500).margin(0.1));
    CHECK(numberIn(slope, "rise") == Approx(300).margin(0.01));
    CHECK(numberIn(slope, "bearing") == Approx(90).margin(0.01));
    const Answer bow = ask({Kind::Area, {place(0, 0), place(9, 9), place(9, 0), place(0, 9)}});
    CHECK(std::isnan(numberIn(bow, "area")));
    CHECK_THAT(bow.notes.at(0), Contains("crosses itself"));
}

TEST_CASE_METHOD(MadeWorld, "a profile and a volume agree with sums over random ground") {
    const auto ground = test::randomGround(GENERATE(11, 12));
    setGround(ground);
    const Answer profile = ask({Kind::Profile, {place(-300, 0), place(0, 400), place(100, 400)}});
    CHECK(profile.path.back().distanceM == Approx(600).margin(0.01));
    double worstM = 0;
    for (const ProfilePoint& point : profile.path)
        worstM = std::max(worstM, std::abs(point.place.heightM - ground(plan.toPlan(point.place))));
    CHECK(worstM < 0.03);

    const double baseM = ground({60, 40});
    glm::dvec2 cutAndFillM3(0);
    for (int i = 0; i < 200 * 200; ++i) {
        const glm::dvec2 at = glm::dvec2(i % 200, i / 200) + glm::dvec2(0.5, 0.25);
        if (at.x + 2 * at.y < 200) cutAndFillM3 += glm::max(glm::dvec2(1, -1) * (ground(at) - baseM), 0.0);
    }
    const Answer volume =
        ask({.kind = Kind::Volume, .points = {place(0, 0), place(200, 0), place(0, 100)}, .baseM = baseM});
    const double marginM3 = 0.015 * (cutAndFillM3.x + cutAndFillM3.y);
    CHECK(numberIn(volume, "area") == Approx(10'000).margin(0.1));
    CHECK(numberIn(volume, "cut") == Approx(cutAndFillM3.x).margin(marginM3));
    CHECK(numberIn(volume, "fill") == Approx(cutAndFillM3.y).margin(marginM3));
}

TEST_CASE_METHOD(MadeWorld, "a heap on a slope is measured from the plane of its outline") {
    setGround([](const glm::dvec2& at) { return 500 + 0.2 * at.x + std::max(20 - glm::length(at) / 3, 0.0); });
    const Answer heap = ask({Kind::Volume, {place(-70, -70), place(80, -70), place(70, 70), place(-70, 75)}});
    CHECK(numberIn(heap, "net") == Approx(3.14159 * 60 * 60 * 20 / 3).epsilon(0.002));
}

TEST_CASE_METHOD(MadeWorld, "a viewshed agrees with a line to each cell of random ground") {
    const auto ground = test::randomGround(13);
    setGround(ground);
    const Answer found =
        ask({.kind = Kind::Viewshed, .points = {place(0, 0)}, .eyeM = 12, .targetM = 1, .radiusM = 400});
    const Viewshed& shed = *found.viewshed;
    test::Random random(13);
    std::array<int, 2> right{};
    int wrong = 0;
    for (int i = 0; i < 600; ++i) {
        const size_t cell = random.below(shed.grid.cells());
        const glm::dvec2 at = shed.grid.toPlan(shed.grid.cellAt(cell));
        if (glm::length(at) > 400) {
            REQUIRE(shed.cells[cell] == Viewshed::noData);
            continue;
        }
        bool seen = true;
        for (int step = 1; step < 150 && seen; ++step)
            seen = std::lerp(ground({0, 0}) + 12, ground(at) + 1, step / 150.0) > ground(at * (step / 150.0));
        ++(shed.cells[cell] == (seen ? Viewshed::seen : Viewshed::hidden) ? right.at(seen ? 1 : 0) : wrong);
    }
    CHECK(wrong <= 4);
    CHECK(std::min(right[0], right[1]) > 40);
}

TEST_CASE_METHOD(MadeWorld, "a route over random ground keeps its slope, and is as short as a search of the lattice") {
    const auto ground = test::randomGround(GENERATE(14, 15));
    setGround(ground);
    const Answer route = ask({.kind = Kind::Route, .points = {place(-100, -40), place(100, 40)}, .maxSlopeDeg = 7});
    const double rise = std::tan(toRadians(7));
    const double searchedM = shortestGentleM(ground, {-25, -10}, {25, 10}, rise);
    REQUIRE(std::isfinite(searchedM));
    CHECK(numberIn(route, "length") < 1.03 * searchedM);
    CHECK(numberIn(route, "length") > 216);
    for (size_t i = 0, j = 0; j < route.path.size(); ++j) {
        const double runM = route.path[j].distanceM - route.path[i].distanceM;
        if (runM < 8) continue;
        REQUIRE(std::abs(route.path[j].place.heightM - route.path[i].place.heightM) < 1.25 * rise * runM);
        i = j;
    }
}

TEST_CASE_METHOD(MadeWorld, "no way and no data are answers, and work can be cancelled") {
    for (const Kind kind : {Kind::Sight, Kind::Route})
        CHECK_THAT(ask({kind, {place(0, 0), place(50, 0)}}).notes.at(0), Contains("no heights"));
    CHECK_THAT(answerJson(ask({Kind::Point, {place(0, 0)}}), false), Contains("\"height\":null"));
    CHECK_THAT(answerText(ask({Kind::Volume, {place(0, 0), place(9, 0), place(0, 9)}}), false),
               Contains("Cut: no data"));

    setGround([](const glm::dvec2& at) { return glm::length(at) < 20 ? 560 : 500; });
    const Measurement climb{Kind::Route, {place(0, 0), place(50, 0)}};
    const Answer none = ask(climb);
    CHECK_THAT(none.notes.at(0), Contains("No way"));
    CHECK(pathGeoJson(none) == "{\"type\":\"FeatureCollection\",\"features\":[]}\n");
    CHECK_THROWS_WITH(ask({Kind::Route, {place(0, 0), {55, 11, NAN}}}), Contains("limit is 200 km"));
    progress.cancel();
    CHECK_THROWS_AS(ask(climb), Cancelled);
}

TEST_CASE("a profile's CSV has names as text, and no height where there is none") {
    const std::vector<ProfilePoint> path{
        {0, {1, 2, 3.048}, " =1+2"}, {3.048, {1, 2, NAN}}, {6.096, {1, 2, -3.048}, "a \"b\",\nc"}};
    CHECK(profileCsv(path, true) ==
          "distance_ft,height_ft,latitude,longitude,source\n"
          "0.000,10.000,1.00000000,2.00000000,\"' =1+2\"\n"
          "10.000,,1.00000000,2.00000000,\n"
          "20.000,-10.000,1.00000000,2.00000000,\"a \"\"b\"\", c\"\n");
}

TEST_CASE_METHOD(MadeWorld, "an outline may close on itself or circle the Earth, but not pass a corner twice") {
    const auto areaM2 = [&](std::vector<Geodetic> corners) {
        return numberIn(ask({Kind::Area, std::move(corners)}), "area");
    };
    CHECK(areaM2({place(0, 0), place(10, 0), place(10, 0), place(0, 10), place(0, 0)}) == Approx(50).margin(0.01));
    CHECK(std::isnan(areaM2({place(0, 0), place(5, 5), place(10, 10), place(0, 10), place(5, 5), place(10, 0)})));
    CHECK(areaM2({{1, 0, 0}, {-1, 90, 0}, {1, 180, 0}, {-1, -90, 0}}) == Approx(255e12).epsilon(0.01));
}

TEST_CASE_METHOD(MadeWorld, "a volume needs three corners with heights, or a level") {
    setGroundWithHoles([](const glm::dvec2& at) { return at.y < 500 ? 500 : NAN; });
    Measurement pit{Kind::Volume, {place(0, 0), place(1000, 0), place(1000, 1000), place(0, 1000)}};
    const Answer baseless = ask(pit);
    CHECK(std::isnan(numberIn(baseless, "base")));
    CHECK(numberIn(baseless, "covered") == Approx(0.5).margin(0.01));
    CHECK_THAT(baseless.notes.at(0), Contains("give a level"));
    pit.baseM = 499;
    CHECK(numberIn(ask(pit), "cut") == Approx(500'000).epsilon(0.02));
}

TEST_CASE_METHOD(MadeWorld, "a buried eye sees nothing, and a route tells of what its cells have missed") {
    CHECK_THAT(ask({Kind::Route, {place(0, 0, 5), place(900, 0, 5)}, false}).notes.at(0), Contains("no heights"));
    setGround([](const glm::dvec2& at) { return at.x < 1 ? 500 : 506; });
    const Answer buried =
        ask({.kind = Kind::Viewshed, .points = {place(0, 0, 400)}, .onSurface = false, .radiusM = 50});
    CHECK(numberIn(buried, "seen_area") == 0);
    CHECK_THAT(buried.notes.at(0), Contains("under the surface"));

    // The cells of so long a route are wider than the step.
    const Answer over = ask({.kind = Kind::Route, .points = {place(-6000, 0), place(6000, 0)}, .maxSlopeDeg = 20});
    CHECK(numberIn(over, "steepest") > 28);
    CHECK_THAT(over.notes.at(0), Contains("Between them"));
}

TEST_CASE("a way over 180 degrees is one unbroken line") {
    CHECK_THAT(pathGeoJson({.path = {{0, {-17, 179.9, 1}}, {9, {-17, -179.9, 2}}}}),
               Contains("[[179.9,-17.0,1.0],[180.1,-17.0,2.0]]"));
}

TEST_CASE("each tool has a name and a key of its own, and is found by its kind") {
    for (const ToolFacts& tool : allTools()) {
        CHECK(&factsOf(tool.kind) == &tool);
        CHECK(findKind(tool.name) == tool.kind);
        CHECK(std::ranges::count(allTools(), tool.key, &ToolFacts::key) == 1);
    }
}
