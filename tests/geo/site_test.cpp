#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "geo/crs_transform.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using Catch::Contains;

namespace {

Site siteAt(const std::string& crs, double x, double y) {
    return {parseCrs(crs), {x, y, 0}};
}

glm::dvec3 lonLatOf(const Site& file, const Site* site) {
    glm::dvec3 point = file.near;
    CrsTransform(file.crs, file.near, site).toLonLat({&point, 1});
    return point;
}

double lonLatDistanceM(const glm::dvec3& one, const glm::dvec3& other) {
    return glm::distance(toEcef({one.y, one.x, 0}), toEcef({other.y, other.x, 0}));
}

// One point near Alice Springs, before and after the Helmert transformation between the two datums.
Site aliceGda94() {
    return {parseCrs("EPSG:4348"), {-4052051.7643, 4212836.2017, -2545106.0245}};
}
Site aliceGda2020() {
    return {parseCrs("EPSG:7842"), {-4052052.7379, 4212835.9897, -2545104.5898}};
}

}  // namespace

TEST_CASE("one ground in two datums lies together, whichever is the site's") {
    const Site old = aliceGda94();
    const Site recent = aliceGda2020();
    CHECK(lonLatDistanceM(lonLatOf(old, nullptr), lonLatOf(recent, nullptr)) > 1.5);
    for (const Site* site : {&old, &recent}) {
        CHECK(lonLatDistanceM(lonLatOf(old, site), lonLatOf(recent, site)) < 0.002);
        CHECK(lonLatDistanceM(lonLatOf(*site, site), lonLatOf(*site, nullptr)) < 1e-6);
    }
    const DatumShift shift = CrsTransform(old.crs, old.near, &recent).shift();
    CHECK_THAT(shift.operation, Contains("GDA94 to GDA2020"));
    CHECK(shift.accuracyM > 1.0);
}

TEST_CASE("realisations of NAD83 agree, and a guess says that it is one") {
    const Site harn = siteAt("EPSG:3743", 500000, 4400000);
    const Site recent = siteAt("EPSG:6342", 500000, 4400000);
    CHECK(lonLatDistanceM(lonLatOf(harn, &harn), lonLatOf(recent, &harn)) < 0.2);
    CHECK(lonLatDistanceM(lonLatOf(harn, &recent), lonLatOf(recent, &recent)) < 0.2);
    const DatumShift shift = CrsTransform(harn.crs, harn.near, &recent).shift();
    // Later versions of PROJ know a direct operation, by grids.
    if (shift.operation.find("HARN") == std::string::npos) CHECK_THAT(shift.notes.at(1), Contains("guess"));
}

TEST_CASE("a site's datum does not move a file that is far away or in WGS84") {
    const Site site = aliceGda2020();
    for (const Site& file : {siteAt("EPSG:28356", 334000, 6252000), siteAt("EPSG:32753", 386000, 7382000)}) {
        CHECK(lonLatOf(file, &site) == lonLatOf(file, nullptr));
    }
}

TEST_CASE("fromLonLat undoes toLonLat") {
    const Site site = siteAt("EPSG:2154", 652000, 6862000);
    for (const Site& file : {siteAt("EPSG:27572", 600000, 2428000), siteAt("EPSG:27700", 400000, 300000),
                             siteAt("EPSG:2263", 980000, 200000), siteAt("EPSG:4301", 139.7, 35.7), aliceGda94()}) {
        INFO(file.crs.name);
        const CrsTransform transform(file.crs, file.near, &site);
        const bool inDegrees = file.crs.kind == CrsKind::Geographic;
        const glm::dvec3 start = file.near + glm::dvec3(3000, -2000, 50) * (inDegrees ? 1e-5 : 1);
        // The second point is near enough to be corrected as the first was.
        for (const glm::dvec3& from : {start, start + glm::dvec3(90, 0, 0) * (inDegrees ? 8e-6 : 1)}) {
            glm::dvec3 point = from;
            transform.toLonLat({&point, 1});
            transform.fromLonLat({&point, 1});
            CHECK(glm::distance(point, from) < (inDegrees ? 1e-10 : 1e-5));
        }
    }
}

TEST_CASE("a shift tells its rating, and the grid that would improve it") {
    const auto shiftOf = [](const Site& file) { return CrsTransform(file.crs, file.near).shift(); };
    const DatumShift nad27 = shiftOf(siteAt("EPSG:26710", 560000, 4180000));
    CHECK_THAT(nad27.operation, Contains("NAD27 to WGS 84"));
    CHECK(nad27.accuracyM == 7.0);
    REQUIRE_FALSE(nad27.missingGrids.empty());
    CHECK_THAT(nad27.notes.back(), Contains(nad27.missingGrids.front()));

    const DatumShift utm = shiftOf(siteAt("EPSG:32633", 500000, 5300000));
    CHECK(utm.accuracyM == 0.0);
    CHECK(utm.notes.empty());
    CHECK_FALSE(shiftOf(siteAt("+proj=utm +zone=33 +ellps=bessel", 500000, 5300000)).accuracyM);
}

TEST_CASE("a datum's ellipsoid lies where its shift puts it") {
    const Site bern = siteAt("EPSG:2056", 2600000, 1200000);
    // The Swiss ellipsoid touches the geoid there, some 49 m over that of WGS84.
    CHECK(CrsTransform(bern.crs, bern.near).wgs84OverOwnEllipsoidM({46.95, 7.44, 0}).value() ==
          Approx(-49.6).margin(0.3));
}
