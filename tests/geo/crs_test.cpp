#include "geo/crs.hpp"

#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "base/error.hpp"
#include "geo/crs_transform.hpp"
#include "geo/geoid.hpp"

using namespace geodrape;
using namespace geodrape::geo;

namespace {

Geodetic placeOf(const Crs& crs, glm::dvec3 point) {
    CrsTransform(crs, point).toLonLat({&point, 1});
    return {point.y, point.x, point.z};
}

double apartM(const Geodetic& one, const Geodetic& other) {
    return glm::distance(toEcef(one), toEcef(other));
}

const std::string wgs84Wkt =
    R"(GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]])";
const std::string utm33Wkt =
    R"(PROJCS["zone 33",)" + wgs84Wkt +
    R"(,PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",15],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],PARAMETER["false_northing",0],PARAMETER["latitude_of_origin",0],UNIT["metre",1]])";

}  // namespace

TEST_CASE("coordinates land where pyproj puts them, easting first, and keep their z") {
    const auto [code, x, y, lon, lat] = GENERATE(table<std::string, double, double, double, double>({
        {"EPSG:28992", 155000, 463000, 5.38720351, 52.15517230},
        {"EPSG:27700", 530000, 180000, -0.12835394, 51.50399083},
        {"EPSG:31467", 3500000, 5500000, 8.99895897, 49.63670826},  // northing first, with a grid
        {"EPSG:27572", 600000, 2430000, 2.33650540, 48.86832142},   // from Paris
        {"EPSG:4807", 0, 54, 2.33650925, 48.59993224},              // in grads
        {"EPSG:2263", 985000, 195000, -73.99729508, 40.70190665},   // in US feet
        {"EPSG:2048", -50000, 3750000, 19.54042540, -33.87565161},  // west and south
        {"EPSG:3031", 100000, -200000, 153.43494882, -87.94221162},
    }));
    CAPTURE(code);
    const Crs crs = parseCrs(code);
    CHECK(apartM(placeOf(crs, {x, y, 120}), {lat, lon, 120}) < 0.01);
    CHECK(apartM(roughPlace(crs, {x, y, 120}).value(), {lat, lon, 0}) < 300);
    CHECK(distanceOutsideM(crs.area.value(), {lat, lon}) < 50e3);
}

TEST_CASE("a system is understood however it is written") {
    const Crs utm = parseCrs("EPSG:32633");
    CHECK(utm.name == "WGS 84 / UTM zone 33N");
    for (const char* text :
         {"32633", " epsg:32633\n", "EPSG 32633", "urn:ogc:def:crs:EPSG::32633", "wgs 84 / utm zone 33n"}) {
        CHECK(parseCrs(text).code == "EPSG:32633");
    }
    const std::string esri =
        R"(PROJCS["WGS_1984_UTM_Zone_33N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",15.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]])";
    for (const std::string& text : {esri, utm33Wkt, std::string("+proj=utm +zone=33 +datum=WGS84")}) {
        CHECK(sameHorizontal(parseCrs(text), utm));
    }
    CHECK(findRegistered(parseCrs(esri)).value().code == "EPSG:32633");
    CHECK_FALSE(findRegistered(parseCrs("+proj=utm +zone=32 +ellps=intl")));
    CHECK_FALSE(sameHorizontal(parseCrs(esri), parseCrs("32632")));
}

TEST_CASE("ESRI's flavour finds the code of a system that has the northing first") {
    const auto geographic = [](const std::string& name, const std::string& spheroid) {
        return R"(GEOGCS["GCS_)" + name + R"(",DATUM["D_)" + name + R"(",SPHEROID[)" + spheroid +
               R"(]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]])";
    };
    CHECK(findRegistered(parseCrs(geographic("WGS_1984", R"("WGS_1984",6378137.0,298.257223563)"))).value().code ==
          "EPSG:4326");
    const std::string nztm =
        R"(PROJCS["NZGD_2000_New_Zealand_Transverse_Mercator",)" +
        geographic("NZGD_2000", R"("GRS_1980",6378137.0,298.257222101)") +
        R"(,PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",1600000.0],PARAMETER["False_Northing",10000000.0],PARAMETER["Central_Meridian",173.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]])";
    CHECK(findRegistered(parseCrs(nztm)).value().code == "EPSG:2193");
}

TEST_CASE("the code in WKT counts only where it agrees with the rest") {
    const std::string coded =
        utm33Wkt.substr(0, utm33Wkt.rfind("UNIT[")) + R"(UNIT["metre",1],AUTHORITY["EPSG","32633"]])";
    CHECK(parseCrs(coded).definition == "EPSG:32633");
    CHECK(parseCrs(coded).area == parseCrs("32633").area);
    const std::string inFeet =
        utm33Wkt.substr(0, utm33Wkt.rfind("UNIT[")) + R"(UNIT["foot",0.3048],AUTHORITY["EPSG","32633"]])";
    CHECK(parseCrs(inFeet).code.empty());
}

TEST_CASE("what is no system on Earth is refused, and never taken for a name that is like it") {
    for (const char* text : {"foo", "", "EPSG:999999", "PROJCS[", "+proj=none"}) {
        CHECK_THROWS_WITH(parseCrs(text), Catch::Contains("is not a known coordinate system"));
    }
    for (const char* text : {"EPSG:5703", R"(LOCAL_CS["site",UNIT["metre",1]])"}) {
        CHECK_THROWS_WITH(parseCrs(text), Catch::Contains("where on Earth"));
    }
}

TEST_CASE("a system says what z is") {
    CHECK(parseCrs("EPSG:32633").vertical == VerticalAxis{});
    CHECK(parseCrs("EPSG:4979").vertical == VerticalAxis{1.0, true});
    CHECK(parseCrs("EPSG:32633+5715").vertical == VerticalAxis{-1.0, false});
    const Crs mixed = parseCrs("EPSG:2991+6360");
    CHECK(mixed.code == "EPSG:2991");
    CHECK(mixed.vertical.unitM.value() == Approx(usSurveyFootM).epsilon(1e-12));
    const std::string misstated = R"(VERT_CS["h",VERT_DATUM["d",2005],UNIT["US survey foot",1.0],AXIS["Up",UP]])";
    CHECK(parseCrs(R"(COMPD_CS["both",)" + utm33Wkt + "," + misstated + "]").vertical.unitM == usSurveyFootM);
}

TEST_CASE("a shift to WGS84 that comes with a system moves x and y alone, in any unit") {
    const Crs shifted = parseCrs("+proj=utm +zone=31 +ellps=WGS84 +towgs84=50,100,0");
    const Geodetic place = placeOf(shifted, {500000, 0, 7});
    CHECK(place.heightM == 7);
    CHECK(apartM(place, {0, 3, 7}) == Approx(97.25).margin(0.01));
    CHECK(apartM(placeOf(withUnit(shifted, footM), {500000 / footM, 0, 7}), place) < 1e-4);
}

TEST_CASE("a point with no place becomes NaN") {
    CHECK(std::isnan(placeOf(parseCrs("4326"), {10, 91, 0}).latDeg));
    CHECK(std::isnan(placeOf(parseCrs("32633"), {1e9, 0, 0}).latDeg));
}

TEST_CASE("the geoid has its known heights") {
    const Geoid geoid;
    CHECK(geoid.seaOverEllipsoidM(0, 0) == Approx(17.16).margin(0.01));
    CHECK(geoid.seaOverEllipsoidM(4.75, 78.75) == Approx(-106.99).margin(0.01));
    CHECK(geoid.seaOverEllipsoidM(-17, 179.9999) == Approx(geoid.seaOverEllipsoidM(-17, 180.0001)).margin(0.01));
}
