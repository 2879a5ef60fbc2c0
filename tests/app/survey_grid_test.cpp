#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "app/process.hpp"
#include "base/byte_source.hpp"
#include "base/text.hpp"
#include "geo/length_unit.hpp"
#include "support/las_writer.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using Catch::Contains;
using nlohmann::json;
using test::Words;

namespace {

const glm::dvec2 vienna(601800, 5339400);

/// A floor of 80 by 40 grid units at Z 100, with a flat-topped block 2 higher from (10, 10) to (30, 30).
struct Yard {
    struct Ended {
        int status;
        std::string output;
        std::string errors;
    };

    void scanAt(const glm::dvec2& southWest, uint16_t epsg) {
        corner = southWest;
        std::vector<FilePoint> points;
        for (int i = 0; i < 161 * 81; ++i) {
            const glm::dvec2 at = glm::dvec2(i % 161, int{i / 161}) / 2.0;
            const bool isOnBlock = std::max(std::abs(at.x - 20), std::abs(at.y - 20)) <= 10;
            points.push_back({.position = {corner + at, isOnBlock ? 102 : 100}, .classification = 2});
            // A bush stands over the north-east corner.
            if (at.x >= 72 && at.y >= 32) points.push_back({.position = {corner + at, 104}, .classification = 5});
        }
        test::LasOptions options;
        if (epsg != 0) options.records = {test::geoKeyRecord({{1024, 1}, {3072, epsg}})};
        inputs = {home.write("yard.las", test::writeLas(points, options))};
    }

    Ended run(Words words) const {
        words.insert(words.begin(), {GEODRAPE_PROGRAM, "query"});
        words.insert(words.end(), inputs.begin(), inputs.end());
        words.insert(words.end(), {"--terrain", "none", "--offline"});
        test::Process process(words, home);
        return {process.wait(), process.output(), process.errors()};
    }

    json ask(Words words) const {
        words.emplace_back("--json");
        const Ended ended = run(words);
        INFO(ended.errors);
        REQUIRE(ended.status == 0);
        return json::parse(ended.output);
    }

    std::string at(double x, double y) const { return fmt::format("{},{}", corner.x + x, corner.y + y); }

    json square(double x, double y, double side) const {
        json ring;
        for (const glm::dvec2 step : {glm::dvec2(0, 0), {1, 0}, {1, 1}, {0, 1}, {0, 0}})
            ring.push_back({corner.x + x + side * step.x, corner.y + y + side * step.y});
        return ring;
    }

    /// Each has its properties, and its polygons.
    std::string writeGeoJson(const std::vector<std::pair<json, json>>& outlines) const {
        json file{{"type", "FeatureCollection"}, {"crs", {{"type", "name"}, {"properties", {{"name", "EPSG:32633"}}}}}};
        for (const auto& [properties, polygons] : outlines) {
            file["features"].push_back({{"type", "Feature"},
                                        {"properties", properties},
                                        {"geometry", {{"type", "MultiPolygon"}, {"coordinates", polygons}}}});
        }
        return home.write("piles.geojson", file.dump());
    }

    /// A closed polyline on the block with a label in it, another on the floor, and one that is left open.
    std::string writeDxf() const {
        std::string text = "0\nSECTION\n2\nENTITIES\n";
        for (const auto& [x, isClosed] : {std::pair(15, 1), {40, 1}, {60, 0}}) {
            text += fmt::format("0\nLWPOLYLINE\n8\n0\n90\n4\n70\n{}\n", isClosed);
            const json ring = square(x, 15, 10);
            for (size_t i = 0; i < 4; ++i)
                text += fmt::format("10\n{}\n20\n{}\n", ring[i][0].dump(), ring[i][1].dump());
        }
        text += fmt::format("0\nTEXT\n8\n0\n10\n{}\n20\n{}\n40\n1\n1\nSand\n", corner.x + 20, corner.y + 20);
        return home.write("piles.dxf", text + "0\nENDSEC\n0\nEOF\n");
    }

    std::string contentOf(const std::string& name) const {
        return std::string(asText(openFile(home.path(name))->readAll()));
    }

    test::ScratchFolder home;
    glm::dvec2 corner{0};
    Words inputs;
};

json listOf(const std::vector<json>& items) {
    return items;
}

json polygon(const json& ring) {
    return listOf({listOf({ring})});
}

double number(const json& value) {
    return value.get<double>();
}

}  // namespace

TEST_CASE_METHOD(Yard, "places are easting and northing, in any unit, axis order and sign") {
    const auto [epsg, southWest, unitM] = GENERATE(table<uint16_t, glm::dvec2, double>({
        {32633, vienna, 1},
        {2263, {990000, 200000}, usSurveyFootM},
        {31467, {3500000, 5400000}, 1},
        {5514, {-742000, -1043000}, 1},
    }));
    CAPTURE(epsg);
    scanAt(southWest, epsg);
    const json heights = ask({"height", "--at", at(20, 20), "--at", at(50, 20), "--in", std::to_string(epsg)});
    CHECK(number(heights["heights"][0]) == Approx(102 * unitM).margin(0.002));
    CHECK(number(heights["heights"][1]) == Approx(100 * unitM).margin(0.002));
    CHECK(number(heights["grid_points"][1][0]) - corner.x == Approx(50).margin(0.001));
    CHECK(number(heights["grid_points"][1][1]) - corner.y == Approx(20).margin(0.001));
    CHECK(number(heights["grid_points"][1][2]) == Approx(100).margin(0.005));
    CHECK(heights["warnings"].empty());

    const json line = ask({"distance", "--in", "site", "--from", at(40, 5), "--to", at(70, 35)});
    CHECK(number(line["grid_length"]) == Approx(std::hypot(30, 30) * unitM).margin(0.001));
    CHECK(number(line["grid_bearing"]) == Approx(45).margin(0.001));
    CHECK(number(ask({"clearance", "--in", "site", "--at", at(60, 20) + ",105"})["distances"][0]) ==
          Approx(5 * unitM).margin(0.3));
}

TEST_CASE_METHOD(Yard, "--surface chooses the top or the ground, and a bare height warns on standard error") {
    scanAt(vienna, 32633);
    const json top = ask({"height", "--in", "site", "--at", at(76, 36), "--at", at(500, 0)});
    CHECK(number(top["heights"][0]) == Approx(104));
    CHECK(top["sources"] == json::parse(R"([{"name": "yard.las", "share": 0.5}])"));
    const Ended ground = run({"height", "--in", "site", "--at", at(76, 36), "--at", at(500, 0), "--surface", "ground"});
    CHECK(ground.output == "100.0000\nno data\n");
    CHECK_THAT(ground.errors, Contains("warning: "));
    const json dem = ask({"dem", "--area", "16.3702,48.1997,16.3706,48.1999", "--cell", "1", "-o", home.path("a.tif")});
    CHECK(dem["sources"][0]["name"] == "yard.las");
}

TEST_CASE_METHOD(Yard, "a length is told in the grid, on the ellipsoid and on the ground") {
    // On a central meridian UTM's scale is 0.9996. The geoid is 47 m over the ellipsoid here, whose radius is 6,380 km.
    corner = {500000, 5300000};
    const json line = ask({"distance", "--in", "32633", "--from", at(0, 0) + ",2000", "--to", at(0, 1000) + ",2000"});
    CHECK(number(line["grid_length"]) == Approx(1000).margin(0.001));
    CHECK(number(line["length"]) == Approx(1000 / 0.9996).margin(0.001));
    CHECK(number(line["ground_length"]) == Approx(1000 / 0.9996 * (1 + 2047 / 6380e3)).margin(0.001));
    CHECK(number(line["scale_factor"]) == Approx(0.9996 / (1 + 2047 / 6380e3)).margin(1e-6).epsilon(0));
    CHECK_THAT(run({"distance", "--in", "3857", "--from", at(0, 0), "--to", at(0, 9)}).output,
               Contains("Warning: Lengths in the grid of EPSG:3857 are 1.37 times"));
}

TEST_CASE_METHOD(Yard, "coordinates that are swapped, or in no usable system, are told") {
    scanAt(vienna, 32633);
    const Ended swapped = run({"height", "--in", "site", "--at", "5339420,601820"});
    CHECK(swapped.output == "no data\n");
    CHECK_THAT(swapped.errors, Contains("the easting comes first"));
    CHECK(number(ask({"height", "--in", "4258", "--at", "16.3706,48.1998"})["heights"][0]) == Approx(100));
    CHECK_THAT(ask({"height", "--in", "4258", "--at", "48.1998,16.3706"})["warnings"][0].get<std::string>(),
               Contains("the longitude comes first"));
    CHECK_THAT(run({"height", "--at", at(1, 1)}).errors, Contains("add --in"));
    CHECK_THAT(run({"height", "--in", "4978", "--at", at(1, 1)}).errors, Contains("Earth-centred"));
    CHECK_THAT(
        run({"height", "--in", R"(LOCAL_CS["Site",LOCAL_DATUM["Site",0],UNIT["metre",1]])", "--at", "1,1"}).errors,
        Contains("a local grid"));
}

TEST_CASE_METHOD(Yard, "a grid in another datum than the site's says how well the two agree") {
    scanAt({2800, 340100}, 31256);
    const auto warningsIn = [&](const char* crs, const char* place) {
        return ask({"height", "--in", crs, "--at", place})["warnings"].dump();
    };
    CHECK_THAT(warningsIn("32633", "601800,5339400"), Contains("another datum") && Contains("about 1.5 m"));
    // Another false origin in the same datum.
    CHECK_THAT(warningsIn("31259", "752820,340120"), !Contains("datum"));
}

TEST_CASE_METHOD(Yard, "a local grid takes places and a drawing in the file's own coordinates") {
    scanAt({-30, -15}, 0);
    inputs.insert(inputs.end(), {"--origin", "40,-105"});
    const json point = ask({"point", "--in", "site", "--at", at(20, 20)});
    CHECK(number(point["height"]) == Approx(102).margin(0.002));
    CHECK(number(point["easting"]) == Approx(-10).margin(0.002));
    CHECK(number(point["northing"]) == Approx(5).margin(0.002));
    CHECK(number(ask({"volume", "--outline", writeDxf(), "--base", "100"})[0]["net"]) == Approx(200).epsilon(0.002));
}

TEST_CASE_METHOD(Yard, "a local grid turns and grows with a file that is placed by hand, but is none if that tilts") {
    scanAt({1000, 5000}, 0);
    const auto place = [&](double turnDeg, double tiltDeg) {
        const json hand{{"pivot", {-33, 151, 50}}, {"turn_deg", turnDeg}, {"tilt_deg", {tiltDeg, 0}}, {"scale", 2}};
        home.write("yard.las.placement.json", json{{"geodrape_placement", 1}, {"hand", hand}}.dump());
    };
    for (const double turnDeg : {30, 225}) {
        place(turnDeg, 0);
        const json line = ask({"distance", "--in", "site", "--from", at(20, 5), "--to", at(20, 25)});
        CHECK(number(line["bearing"]) == Approx(turnDeg).margin(0.01));
        CHECK(number(line["ground_length"]) == Approx(40).margin(0.002));
        CHECK(number(line["rise"]) == Approx(4).margin(0.01));
    }
    place(0, 10);
    CHECK_THAT(run({"point", "--in", "site", "--at", at(20, 5)}).errors, Contains("level local grid"));
}

TEST_CASE_METHOD(Yard, "an outline crosses 180 degrees only if its longitudes run on") {
    const auto areaTo = [&](double eastDeg) {
        const json ring = listOf({{179.999, 0}, {eastDeg, 0}, {eastDeg, 0.001}, {179.999, 0.001}, {179.999, 0}});
        const json shape{{"type", "Polygon"}, {"coordinates", listOf({ring})}};
        return ask({"area", "--outline", home.write("a.geojson", shape.dump())})[0].at("area");
    };
    CHECK(number(areaTo(180.001)) == Approx(222.639 * 110.574).epsilon(1e-4));
    CHECK(areaTo(-179.999).is_null());
}

TEST_CASE_METHOD(Yard, "every polygon of a file has an answer and a name of its own") {
    scanAt(vienna, 32633);
    json bowTie = square(50, 10, 10);
    std::swap(bowTie[1], bowTie[2]);
    const std::string file =
        writeGeoJson({{{{"name", "Süd 砂利"}, {"lot", 7}}, polygon(square(15, 15, 10))},
                      {{{"name", "=1+1"}}, listOf({listOf({square(12, 12, 16), square(15, 15, 5)})})},
                      {{{"name", "=1+1"}}, listOf({listOf({square(12, 12, 5)}), listOf({square(22, 22, 6)})})},
                      {json::object(), polygon(bowTie)}});
    const json all = ask({"volume", "--outline", file, "--base", "100", "-o", home.path("out.csv")});
    REQUIRE(all.size() == 4);
    const auto expected =
        std::to_array<std::pair<const char*, double>>({{"Süd 砂利", 100}, {"=1+1", 231}, {"=1+1 (2)", 61}});
    for (size_t i = 0; i < expected.size(); ++i) {
        CHECK(all[i]["name"] == expected[i].first);
        CHECK(number(all[i]["grid_area"]) == Approx(expected[i].second).margin(0.001));
        CHECK(number(all[i]["net"]) == Approx(2 * expected[i].second).epsilon(0.002));
        CHECK(all[i]["sources"] == json::parse(R"([{"name": "yard.las", "share": 1}])"));
    }
    CHECK(all[3]["name"] == "Outline 4");
    CHECK(all[3].at("net").is_null());
    CHECK_THAT(all[3]["warnings"][0].get<std::string>(), Contains("crosses"));

    const std::string csv = contentOf("out.csv");
    CHECK(std::ranges::count(csv, '\n') == 5);
    CHECK_THAT(csv, Catch::StartsWith("name,kind,surface,") && Contains("\n\"'=1+1\",") && !Contains("\n\"="));
    CHECK(ask({"area", "--outline", file, "--name-field", "lot"})[0]["name"] == "7");
    CHECK_THAT(run({"area", "--outline", file, "--name-field", "x"}).errors, Contains("it has lot, name"));

    // What is exported can be measured again.
    ask({"area", "--outline", file, "-o", home.path("out.gpkg")});
    const json again = ask({"area", "--outline", home.path("out.gpkg")});
    for (size_t i = 0; i < expected.size(); ++i) {
        CHECK(again.at(i)["name"] == expected[i].first);
        CHECK(number(again[i]["grid_area"]) == Approx(expected[i].second).margin(0.01));
    }
    CHECK(run({"area", "--outline", home.path("out.gpkg"), "-o", home.path("out.gpkg")}).status == 1);
}

TEST_CASE_METHOD(Yard, "a drawing's closed lines are outlines, and the guess at its system is a warning") {
    scanAt(vienna, 32633);
    const std::string file = writeDxf();
    const json all = ask({"volume", "--outline", file, "--base", "100"});
    REQUIRE(all.size() == 2);
    CHECK(all[0]["name"] == "Sand");
    CHECK(number(all[0]["net"]) == Approx(200).epsilon(0.002));
    CHECK(number(all[1]["net"]) == Approx(0).margin(0.1));
    CHECK_THAT(all[0]["warnings"][0].get<std::string>(), Contains("taken to be in EPSG:32633"));
    const Ended told = run({"area", "--outline", file + "#crs=EPSG:32633"});
    CHECK_THAT(told.output, Contains("Name: Sand\n") && Contains("Area (grid): 100.00 m²") && !Contains("taken to be"));
    CHECK_THAT(told.errors, Contains("left out 1 line"));
    inputs.clear();
    CHECK_THAT(run({"area", "--outline", file}).errors, Contains("piles.dxf: it does not say where it lies"));
}

TEST_CASE_METHOD(Yard, "--outline says what it cannot use") {
    const std::string point = home.write("point.geojson", R"({"type": "Point", "coordinates": [16, 48]})");
    const Ended empty = run({"area", "--outline", point});
    CHECK(empty.status == 1);
    CHECK_THAT(empty.errors, Contains("point.geojson: it holds no polygon"));
    CHECK(run({"area", "--outline", home.path("missing.shp")}).status == 1);
    CHECK(run({"area", "--outline", point, "--at", "1,2"}).status == 2);
    CHECK(run({"area", "--outline", point, "-o", home.path("out.tif")}).status == 2);
    CHECK(run({"point", "--outline", point}).status == 2);
    CHECK(run({"measurements"}).status == 2);
}

TEST_CASE_METHOD(Yard, "all measurements of a released project are answered and exported together") {
    const std::string project = GEODRAPE_TEST_DATA "/project-1/site.geodrape";
    const auto measured = [&](Words words) {
        words.insert(words.begin(), {GEODRAPE_PROGRAM, "query", "measurements", project, "--offline"});
        test::Process process(words, home);
        const int status = process.wait();
        INFO(process.errors());
        REQUIRE(status == 0);
        return process.output();
    };
    const json all = json::parse(measured({"--json", "-o", home.path("all.gpkg")}));
    REQUIRE(all.size() == 8);
    CHECK(all[3]["name"] == "Volume 4");
    CHECK(number(ask({"area", "--outline", home.path("all.gpkg")})[1]["area"]) ==
          Approx(number(all[3]["area"])).epsilon(1e-4));
    measured({"--units", "ft", "-o", home.path("all.csv")});
    CHECK_THAT(contentOf("all.csv"), Contains(",net_ft3,") && Contains("\"POINT (") && Contains("\"LINESTRING ("));
}
