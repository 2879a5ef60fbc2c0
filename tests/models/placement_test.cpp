#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <map>

#include "base/error.hpp"
#include "geo/geoid.hpp"
#include "models/place/base_transform.hpp"
#include "models/place/fitted_mapping.hpp"
#include "support/random.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::models;
using Catch::Contains;

namespace {

/// A file that fills 100 units each way from `corner`.
Placement place(const glm::dvec3& corner, const PlacingOptions& options, const PlaceEvidence& evidence = {}) {
    const Box box{corner, corner + 100.0};
    return placeModel({.extent = box, .trimmedBounds = box}, evidence, options);
}

glm::dvec3 onEarth(const Placement& placement, glm::dvec3 point) {
    placement.projection->apply({&point, 1});
    return placement.toEarth * glm::dvec4(point, 1);
}

double offM(const Placement& placement, const glm::dvec3& point, const Geodetic& truth) {
    return glm::distance(onEarth(placement, point), toEcef(truth));
}

std::string joined(const std::vector<std::string>& sentences) {
    std::string text;
    for (const std::string& sentence : sentences) text += sentence;
    return text;
}

PlaceEvidence keyed(const std::map<uint16_t, uint16_t>& codes, const std::map<uint16_t, double>& numbers = {}) {
    CrsRecords records{.geoKeys = {1, 1, 0, static_cast<uint16_t>(codes.size() + numbers.size())}};
    for (const auto& [key, code] : codes) records.geoKeys.insert(records.geoKeys.end(), {key, 0, 1, code});
    for (const auto& [key, number] : numbers) {
        records.geoKeys.insert(records.geoKeys.end(),
                               {key, 34736, 1, static_cast<uint16_t>(records.geoDoubles.size())});
        records.geoDoubles.push_back(number);
    }
    return {.records = records};
}

// Worked out with pyproj.
const glm::dvec3 utm33{500000, 5000000, 1000};
const Geodetic utm33Place{45.15347718, 15, 1000};
const glm::dvec3 oregonFeet{636500, 849200, 1000};
const Geodetic oregonHarnPlace{44.05067519, -123.07153220, 304.8};

}  // namespace

TEST_CASE("the fit stays within a millimetre of PROJ at any size, and among outliers and points with no place") {
    const auto [crs, corner, unitM] = GENERATE(table<std::string, glm::dvec3, double>({
        {"EPSG:32633", utm33, 1},
        {"EPSG:31467", {3500000, 5500000, 0}, 1},
        {"EPSG:3031", {-200, -300, 2800}, 1},
        {"EPSG:4979", {179.99, -17, 0}, 1e5},
        {"EPSG:4978", toEcef({28, 87, 5000}), 1},
    }));
    CAPTURE(crs);
    const Box trimmedBounds{corner, corner + 100 / unitM};
    const auto projection = placeModel({.extent = trimmedBounds, .trimmedBounds = trimmedBounds}, {},
                                       {.crs = crs, .heights = HeightDatum::Ellipsoid})
                                .projection;
    test::Random random(7);
    double worstM = 0;
    for (int round = 0; round < 24; ++round) {
        const glm::dvec3 size(glm::dvec2(random.logBetween(1, 1e5) / unitM),
                              round % 4 == 0 ? 0 : random.logBetween(1, 3000));
        const glm::dvec3 start =
            corner + glm::dvec3(random.between(0, 3e4), random.between(0, 3e4), 0) * (round / 24.0 / unitM);
        std::vector<glm::dvec3> points(1500);
        for (glm::dvec3& point : points)
            point = start + size * glm::dvec3(random.between(0, 1), random.between(0, 1), random.between(0, 1));
        if (round % 3 == 0)
            points.insert(points.begin() + 700,
                          {{1, 1, 1}, start + glm::dvec3(0, 0, 9000), {1e9, 1e9, 0}, {NAN, 0, 0}});
        std::vector<glm::dvec3> fitted = points;
        projection->apply(fitted);
        for (size_t index = 0; index < points.size(); ++index) {
            // One point alone is given to PROJ itself.
            projection->apply({&points[index], 1});
            if (std::isnan(points[index].x) != std::isnan(fitted[index].x)) worstM = HUGE_VAL;
            if (!std::isnan(points[index].x)) worstM = std::max(worstM, glm::distance(points[index], fitted[index]));
        }
    }
    CHECK(worstM < 1e-3);
}

TEST_CASE("the fit asks the slow mapping about few points, even with an outlier among them") {
    size_t asked = 0;
    const PointMapping sphere = [&](std::span<glm::dvec3> points) {
        asked += points.size();
        for (glm::dvec3& point : points) point = toEcef({point.y / 1e5, point.x / 1e5, point.z});
    };
    test::Random random(3);
    std::vector<glm::dvec3> points(20'000);
    for (glm::dvec3& point : points)
        point = utm33 + glm::dvec3(random.between(0, 2000), random.between(0, 2000), random.between(0, 300));
    points[5] = {0, 0, 0};
    applyFitted(sphere, glm::dvec3(1), points);
    CHECK(asked < 200);
    CHECK(points[5] == toEcef({}));
}

TEST_CASE("an origin, bounds or nothing place a file") {
    const Geodetic origin{-33.9, 151.2, 40};
    const glm::dvec3 expected = toEcef(origin) + enuAxes(origin) * glm::dvec3(1000, 2000, 30);
    CHECK(glm::distance(onEarth(placeOnTangentPlane({{0, 0, 0}, {50, 50, 5}}, origin), {1000, 2000, 30}), expected) <
          1e-6);
    CHECK(glm::distance(onEarth(place({}, {.origin = origin, .up = UpAxis::Y}), {1000, 30, -2000}), expected) < 1e-6);

    const Placement stretched = place({5, 5, 0}, {.bounds = GeoBox{179.99, -0.01, -179.99, 0.01}});
    CHECK(offM(stretched, {5, 5, 0}, {-0.01, 179.99, 0}) < 1e-3);
    CHECK(offM(stretched, {105, 105, 100}, {0.01, -179.99, 2226.39}) < 0.01);
    CHECK_THROWS_AS(placeModel({.extent = {utm33, utm33}, .trimmedBounds = {utm33, utm33}}, {}, {.bounds = GeoBox{}}),
                    InputError);

    CHECK_THROWS_WITH(place({1e308, 0, 0}, {}), Contains("too large"));
    const Placement nowhere = place(utm33, {});
    CHECK_FALSE(nowhere.known);
    CHECK_THAT(joined(nowhere.warnings), Contains("no known place"));
    CHECK(offM(nowhere, utm33 + glm::dvec3(50, 50, 0), {}) < 1e-6);
    CHECK(glm::distance(nowhere.trimmedBounds.halfSize, glm::dvec3(50)) < 1e-6);
}

TEST_CASE("moves by hand turn, scale and level about the pivot, and keep the projection") {
    const Placement unmoved = place(utm33, {.crs = "32633"});
    CHECK(glm::distance(onEarth(withHand(unmoved, unmoved.hand), utm33), onEarth(unmoved, utm33)) < 1e-6);

    const Placement nowhere = place({}, {});
    const Geodetic target{48, 11, 500};
    const Placement moved = withHand(nowhere, HandPlacement{.pivot = target, .turnDeg = 90, .scale = 2});
    const auto local = [&](const Placement& placement, const glm::dvec3& point) {
        return (onEarth(placement, point) - toEcef(target)) * enuAxes(target);
    };
    CHECK(moved.known);
    CHECK(moved.warnings.empty());
    CHECK(moved.projection == nowhere.projection);
    CHECK(glm::distance(local(moved, {50, 60, 1}), {20, 0, 2}) < 1e-6);
    CHECK(moved.highestM == Approx(700).margin(0.01));
    CHECK(glm::distance(
              local(withHand(nowhere, HandPlacement{.pivot = target, .turnDeg = 90, .tiltDeg = {90, 0}}), {50, 60, 0}),
              {0, 0, 10}) < 1e-6);
    // A part of the same data, with another middle.
    CHECK(glm::distance(local(place({900, 0, 7}, {.hand = moved.hand}), {50, 60, 1}), {20, 0, 2}) < 1e-6);
    CHECK_FALSE(withHand(moved, std::nullopt).known);
    CHECK_THROWS_AS(withHand(moved, HandPlacement{.scale = 0}), InputError);
}

TEST_CASE("z has the unit and the datum that the keys or the options give") {
    const auto heightM = [](const std::map<uint16_t, uint16_t>& keys, const PlacingOptions& options = {}) {
        const glm::dvec3 point = keys.at(3072) == 32633 ? utm33 : oregonFeet;
        return toGeodetic(onEarth(place(point, options, keyed(keys)), point)).heightM;
    };
    const double seaM = Geoid().seaOverEllipsoidM(utm33Place.latDeg, utm33Place.lonDeg);
    CHECK(heightM({{3072, 2994}}) == Approx(304.8));
    CHECK(heightM({{3072, 2994}, {4096, 5103}}) == Approx(304.8));
    CHECK(heightM({{3072, 2994}, {4096, 5703}}) == Approx(1000));
    CHECK(heightM({{3072, 2994}, {4096, 5703}, {4099, 9002}}) == Approx(304.8));
    CHECK(heightM({{3072, 2994}}, {.zUnitM = 1}) == Approx(1000));
    CHECK(heightM({{3072, 32633}, {4099, 9002}}, {.crs = "25833"}) == Approx(304.8));
    CHECK(heightM({{3072, 32633}, {4096, 5030}}) == Approx(1000 - seaM));
    CHECK(heightM({{3072, 32633}}, {.heights = HeightDatum::Ellipsoid}) == Approx(1000 - seaM));
    CHECK(heightM({{3072, 32633}, {4096, 5030}}, {.heights = HeightDatum::Sea}) == Approx(1000));
}

TEST_CASE("GeoTIFF keys place a file, in whichever way they say it") {
    const std::map<uint16_t, double> mercator{{3080, 15}, {3082, 500000}, {3092, 0.9996}};
    for (const PlaceEvidence& evidence :
         {keyed({{2048, 4326}, {3072, 32633}}), keyed({{2048, 4326}, {3072, 32767}, {3074, 16033}}),
          keyed({{2050, 6326}, {3075, 1}}, mercator), keyed({{3075, 1}}, mercator),
          keyed({{1024, 1}, {3076, 32633}})}) {
        CHECK(offM(place(utm33, {}, evidence), utm33, utm33Place) < 0.01);
    }
    // The false easting as it should be, and left in metres.
    for (const double falseEasting : {400000 / footM, 400000.0}) {
        const Placement placement =
            place(oregonFeet, {},
                  keyed({{2050, 6152}, {3075, 8}, {3076, 9002}},
                        {{3078, 43}, {3079, 45.5}, {3084, -120.5}, {3085, 41.75}, {3086, falseEasting}}));
        CHECK(offM(placement, oregonFeet, oregonHarnPlace) < 0.01);
    }
    const Placement unitKeyWins = place(oregonFeet, {}, keyed({{3072, 2993}, {3076, 9002}}));
    CHECK(offM(unitKeyWins, oregonFeet, oregonHarnPlace) < 0.01);
    CHECK_THAT(joined(unitKeyWins.notes), Contains("unit key is followed"));
}

TEST_CASE("a file that is wrong about itself is repaired or left with no place, and says so") {
    const Placement feet = place(oregonFeet, {}, keyed({{3072, 2993}, {4099, 9001}}));
    CHECK(feet.crs == "EPSG:2994");
    CHECK(offM(feet, oregonFeet, oregonHarnPlace) < 0.01);
    CHECK_THAT(joined(feet.notes), Contains("same grid in feet") && Contains("--crs overrides"));
    CHECK(feet.warnings.empty());
    CHECK_THAT(joined(place(oregonFeet, {.crs = "2993"}).warnings), Contains("km outside"));

    const glm::dvec3 northingFirst{5500000, 3500000, 0};
    CHECK(offM(place(northingFirst, {.crs = "31467"}), northingFirst, {49.63670826, 8.99895897, 0}) < 0.01);
    CHECK_THAT(joined(place(northingFirst, {.crs = "31467"}).notes),
               Contains("--axes en") && Contains("--z-unit") && Contains("--heights"));
    CHECK_FALSE(place(northingFirst, {.crs = "31467", .northingFirst = false}).northingFirst);

    PlaceEvidence damagedWkt = keyed({{3072, 32633}});
    damagedWkt.records.wkt = {"PROJCS[\"cut"};
    CHECK(place(utm33, {}, damagedWkt).crs == "EPSG:32633");
    for (const PlaceEvidence& evidence :
         {keyed({{3072, 1234}}), keyed({{2048, 4326}}), keyed({{1024, 3}}), keyed({{3075, 99}})}) {
        const Placement placement = place(utm33, {}, evidence);
        CHECK_FALSE(placement.known);
        CHECK(placement.warnings.size() == 2);
    }
    CHECK_THROWS_WITH(place(utm33, {.crs = "4326"}), Contains("have no place in EPSG:4326"));
}

TEST_CASE("a file loses a place that is far from the Earth's surface") {
    const std::string geocentric =
        R"(GEOCCS["g",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["foot",0.3048]])";
    for (const glm::dvec3& corner : {utm33, utm33 * 10.0}) {
        const Placement placement = place(corner, {}, {.records = {.wkt = {geocentric}}});
        CHECK_FALSE(placement.known);
        CHECK(placement.warnings.size() == 2);
    }
    const glm::dvec3 inMillimetres(utm33.x, utm33.y, 1e6);
    CHECK_THAT(place(inMillimetres, {}, keyed({{3072, 32633}})).warnings.at(0), Contains("1000 km high"));
    CHECK(place(inMillimetres, {.zUnitM = 0.001}, keyed({{3072, 32633}})).known);
    CHECK(place(inMillimetres, {.crs = "32633"}).known);
}

TEST_CASE("a table's header gives the unit and the datum of z, and is held against the unit of x and y") {
    const auto named = [](const ColumnHints& hints) { return PlaceEvidence{.records = {.columns = hints}}; };
    const Placement mixed = place(utm33, {.crs = "32633"}, named({.horizontalUnitM = 1, .zUnitM = footM}));
    CHECK(mixed.lowestM == Approx(304.8).margin(0.01));
    CHECK(mixed.warnings.empty());
    CHECK(place(oregonFeet, {.crs = "2994"}, named({.zUnitM = 1})).zUnitM == Approx(1));
    CHECK(place(utm33, {.crs = "32633", .zUnitM = 2}, named({.zUnitM = footM})).zUnitM == 2);
    CHECK(place(utm33, {.crs = "32633"}, named({.overEllipsoid = true})).heights == HeightDatum::Ellipsoid);

    const Placement allFeet = place({}, {.origin = Geodetic{}}, named({.horizontalUnitM = footM, .zUnitM = footM}));
    CHECK(allFeet.zUnitM == Approx(1));
    CHECK_THAT(allFeet.warnings.at(0), Contains("x and y in feet"));
}

TEST_CASE("CESIUM_RTC is Earth-centred with y up, or OpenDroneMap's UTM with z up") {
    const Geodetic site{57.3, 15, 200};
    const Geodetic overSea{site.latDeg, site.lonDeg, 200 - Geoid().seaOverEllipsoidM(site.latDeg, site.lonDeg)};
    CHECK(offM(place({}, {}, {.yUp = true, .rtcCentre = toEcef(site) - glm::dvec3(1, -3, 2)}), {1, 2, 3}, overSea) <
          1e-3);
    CHECK(offM(place(toEcef(site), {}), toEcef(site), overSea) < 1e-3);

    const PlaceEvidence odm{.sidecar = OffsetSidecar{.offset = {500000, 5000000, 0}, .crs = "EPSG:32633"},
                            .yUp = true,
                            .rtcCentre = glm::dvec3(500000, 5000000, 0)};
    CHECK(offM(place({}, {}, odm), {0, 0, 1000}, utm33Place) < 0.01);
    // This northing is as far from zero as the Earth's surface.
    CHECK_FALSE(place({}, {}, {.yUp = true, .rtcCentre = glm::dvec3(500000, 6358500, 0)}).known);
}

TEST_CASE("a local grid keeps its unit, once") {
    const PlaceEvidence wkt{.records = {.wkt = {R"(LOCAL_CS["Site",LOCAL_DATUM["Site",10000],UNIT["foot",0.3048]])"}}};
    const auto sideM = [](const Placement& placement, const glm::dvec3& side) {
        return glm::distance(onEarth(placement, side), onEarth(placement, {0, 0, 0}));
    };
    const Geodetic origin{40, -105, 0};
    for (const PlaceEvidence& evidence : {wkt, keyed({{3076, 9002}})}) {
        for (const PlacingOptions& options : {PlacingOptions{}, PlacingOptions{.origin = origin}}) {
            const Placement placement = place({}, options, evidence);
            CHECK(sideM(placement, {100, 0, 0}) == Approx(30.48));
            CHECK(sideM(placement, {0, 0, 100}) == Approx(30.48));
            CHECK_THAT(joined(placement.notes), Contains("x and y are in feet"));
        }
    }
    CHECK(place({}, {.origin = origin}, wkt).warnings.empty());
    CHECK(sideM(place({}, {.origin = origin}, keyed({{3076, 9002}, {4099, 9001}})), {0, 0, 100}) == Approx(100));
    const HandPlacement scaledByHand{.pivot = origin, .scale = 0.3048};
    CHECK(sideM(place({}, {.hand = scaledByHand}, wkt), {100, 0, 0}) == Approx(30.48));
    CHECK_THAT(place(utm33, {.crs = "32633"}, wkt).warnings.at(0), Contains("local grid is in feet"));
    CHECK_THAT(place({}, {.origin = origin}, keyed({{3072, 2994}})).warnings.at(0), Contains("is in feet"));
}
