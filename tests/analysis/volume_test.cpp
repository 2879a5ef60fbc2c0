#include <catch2/catch.hpp>
#include <numbers>

#include "analysis/grid_figures.hpp"
#include "analysis/made_survey.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using namespace geodrape::analysis;
using Catch::Contains;
using test::cone;
using test::coneM3;
using test::MadeSurvey;
using test::numberIn;
using test::SurveyForm;
using test::warningsOf;

namespace {

struct Solid {
    test::Shape shape;
    double volumeM3;
};

/// A cone, paraboloid, pyramid or cosine hill on an ellipse or rectangle, as a pile or a pit, on sloping ground.
Solid randomSolid(test::Random& random, uint64_t kind) {
    constexpr double pi = std::numbers::pi;
    const glm::dvec2 middle(random.between(-2, 2), random.between(-2, 2));
    const glm::dvec2 radiiM(random.between(7, 11), random.between(7, 11));
    const double turn = random.between(0, pi);
    const double heightM = random.between(2, 7) * (random.below(2) == 0 ? 1 : -1);
    const glm::dvec3 ground(random.between(-0.2, 0.2), random.between(-0.2, 0.2), random.between(20, 900));
    const auto shape = [=](const glm::dvec2& at) {
        const glm::dvec2 unit =
            glm::dmat2(std::cos(turn), std::sin(turn), -std::sin(turn), std::cos(turn)) * (at - middle) / radiiM;
        const double out = std::min(kind == 2 ? std::max(std::abs(unit.x), std::abs(unit.y)) : glm::length(unit), 1.0);
        const double share = kind == 1 ? 1 - out * out : kind == 3 ? (1 + std::cos(pi * out)) / 2 : 1 - out;
        return glm::dot(ground, glm::dvec3(at, 1)) + heightM * share;
    };
    const std::array unitVolumes{pi / 3, pi / 2, 4.0 / 3, pi / 2 - 2 / pi};
    return {shape, unitVolumes.at(kind) * radiiM.x * radiiM.y * heightM};
}

}  // namespace

TEST_CASE_METHOD(MadeSurvey, "volumes of random solids are within 0.5% in every form and unit, over any terrain") {
    const SurveyForm form = GENERATE(SurveyForm::Dem, SurveyForm::Mesh, SurveyForm::Cloud);
    const uint64_t seed = GENERATE(range(0, 8));
    CAPTURE(form, seed);
    random = test::Random(100 * static_cast<uint64_t>(form) + seed);
    unitM = seed / 4 == 0 ? 1 : 0.3048;
    const Solid solid = randomSolid(random, seed % 4);
    addSurvey(form, solid.shape);
    const Answer alone = ask(square(19));
    CHECK(numberIn(alone, "net") == Approx(solid.volumeM3).epsilon(0.005));
    CHECK(warningsOf(alone).empty());

    addCoarseTerrain(solid.shape({-19, -19}) + random.between(-10, 10));
    const Answer over = ask(square(19));
    CHECK(numberIn(over, "net") == Approx(numberIn(alone, "net")).epsilon(1e-9));
    CHECK(over.sources.size() == 1);
    CHECK(over.sources.at(0).share == Approx(1));
}

TEST_CASE_METHOD(MadeSurvey, "a cloud's volume is biased neither by noise nor by uneven density") {
    std::vector<FilePoint> points;
    SECTION("noise") {
        points = scan(cone, 40, 0.05);
    }
    SECTION("a scanner on the pile, and every point twice") {
        points = scan(cone, 4);
        for (FilePoint point : scan(cone, 30)) {
            const glm::dvec2 at =
                glm::dvec2(point.position) * std::pow(glm::length(glm::dvec2(point.position)) / 29, 3) + 3.0;
            point.position = {at, cone(at)};
            points.insert(points.end(), 2, point);
        }
    }
    addPoints(points);
    CHECK(numberIn(ask(square(15, 100)), "net") == Approx(coneM3).epsilon(0.005));
}

TEST_CASE_METHOD(MadeSurvey, "walls and trenches keep the points at their feet") {
    const auto [shape, volumeM3] = GENERATE(
        Solid{[](const glm::dvec2& at) { return glm::length(at) < 10 ? 105 : 100; }, 1570.8},
        Solid{[](const glm::dvec2& at) { return glm::length(at) < 10 ? 95 : 100; }, -1570.8},
        Solid{[](const glm::dvec2& at) { return std::abs(std::remainder(at.x, 5)) < 0.5 ? 97 : 100; }, -7 * 34 * 3});
    addPoints(scan(shape, 25));
    CHECK(numberIn(ask(square(17, 100)), "net") == Approx(volumeM3).epsilon(0.015));
}

TEST_CASE_METHOD(MadeSurvey, "a small hole is bridged from the survey, and a large one is told") {
    const SurveyForm form = GENERATE(SurveyForm::Dem, SurveyForm::Mesh, SurveyForm::Cloud);
    CAPTURE(form);
    const auto slopeWithHole = [](double reachM) {
        return [reachM](const glm::dvec2& at) {
            return std::max(std::abs(at.x), std::abs(at.y)) < reachM ? NAN : 100 + 0.3 * at.x;
        };
    };
    SECTION("small") {
        addSurvey(form, slopeWithHole(2));
        addCoarseTerrain(92);
        const Answer found = ask(square(15));
        CHECK(numberIn(found, "cut") + numberIn(found, "fill") < 0.3);
        CHECK(found.sources.size() == 1);
        CHECK_THAT(warningsOf(found), Contains("bridged from its own heights"));
    }
    SECTION("large") {
        addSurvey(form, slopeWithHole(9));
        const Answer alone = ask(square(15));
        CHECK(numberIn(alone, "covered") == Approx(0.66).margin(0.06));
        CHECK_THAT(warningsOf(alone), Contains("no heights for") && Contains("left out"));
        addCoarseTerrain(92);
        const Answer mixed = ask(square(15));
        CHECK(mixed.sources.at(0).share == Approx(numberIn(alone, "covered")));
        CHECK_THAT(warningsOf(mixed), Contains("mixes fine and coarse") && Contains("of the fill rest on"));
    }
}

TEST_CASE_METHOD(MadeSurvey, "corners off the survey do not tilt the base") {
    addDem(cone, 0.2);
    addCoarseTerrain(92);
    Measurement pile = square(15);
    pile.points.push_back(place(-25, 0));
    const Answer one = ask(pile);
    CHECK(numberIn(one, "cut") == Approx(coneM3).epsilon(0.002));
    CHECK_THAT(warningsOf(one), Contains("plane of 4 of the 5 corners"));
    CHECK(numberIn(ask(square(20.1)), "cut") == Approx(coneM3).epsilon(0.002));
    CHECK_THAT(warningsOf(ask(square(25))), Contains("base rests on coarser data at 4 of the 4 corners"));

    pile = square(15);
    pile.points[0] = place(-5, -5);
    CHECK_THAT(warningsOf(ask(pile)), Contains("off one plane"));
}

TEST_CASE_METHOD(MadeSurvey, "an outline may have holes, islands and parts that touch") {
    addDem([](const glm::dvec2&) { return 102; }, 0.5);
    Measurement yard = square(15, 100);
    yard.moreRings = {
        square(10).points, square(5).points, {place(15, -15), place(19, -15), place(19, 15), place(15, 15)}};
    const Answer found = ask(yard);
    CHECK(numberIn(found, "area") == Approx(900 - 400 + 100 + 120).margin(0.01));
    CHECK(numberIn(found, "perimeter") == Approx(120 + 80 + 40 + 68).margin(0.01));
    CHECK(numberIn(found, "cut") == Approx(2 * 720).epsilon(0.001));

    yard.moreRings = {{place(0, 0), place(18, 0), place(18, 5)}};
    CHECK_THAT(warningsOf(ask(yard)), Contains("crosses itself"));
}

TEST_CASE_METHOD(MadeSurvey, "a straight side with many corners does not cross itself") {
    Measurement field{Measurement::Kind::Area, {place(0, 50)}, false};
    for (int i = 0; i <= 900; ++i) field.points.push_back(place(0.1 * i, 0.03 * i));
    CHECK(numberIn(ask(field), "area") == Approx(2250).margin(0.01));
}

TEST_CASE_METHOD(MadeSurvey, "the area in the grid is that of the corners as they were snapped to a cloud") {
    addPoints(scan(cone, 0.2));
    Measurement clicked = square(12);
    clicked.onSurface = true;
    for (geo::Geodetic& corner : clicked.points) corner.heightM = 100;
    const MapGrid grid(geo::parseCrs("+proj=tmerc +lat_0=47 +lon_0=11 +datum=WGS84"), {0, 0, 0}, nullptr);
    const Answer found = answerInGrid(clicked, world, &grid, progress);
    CHECK(std::abs(numberIn(found, "area") - 576) > 0.1);
    CHECK(numberIn(found, "grid_area") == Approx(numberIn(found, "area")).margin(0.001));
}
