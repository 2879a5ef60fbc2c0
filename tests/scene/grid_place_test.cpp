#include "scene/places/grid_place.hpp"

#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "scene/project/project_json.hpp"
#include "scene/tools/scene_grid.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::analysis;
using namespace geodrape::scene;
using Catch::Contains;

namespace {

glm::dvec2 readInGrid(std::string_view text, const MapGrid& grid) {
    const ParsedPlace read = readPlace(text, &grid);
    REQUIRE(read.isInGrid);
    return grid.toGrid({read.place.latDeg, read.place.lonDeg, 0});
}

}  // namespace

TEST_CASE("an easting and a northing are read as surveyors write them") {
    const MapGrid utm(parseCrs("EPSG:32633"), {601800, 5339400, 0}, nullptr);
    for (const char* text :
         {"601825.5,5339420.25", "601825.5, 5339420.25, 170", "601825.5\t5339420.25", "601825,5 5339420,25",
          "601825,5;5339420,25", "601,825.5  5,339,420.25", "N 5339420.25 E 601825.5", "5339420.25N 601825.5E",
          "Northing: 5339420.25, Easting: 601825.5"}) {
        CAPTURE(text);
        CHECK(glm::distance(readInGrid(text, utm), {601825.5, 5339420.25}) < 1e-4);
    }
    CHECK(gridText(utm.toPlace({601825.5, 5339420.25, 0}), &utm, 2) == "E 601825.50   N 5339420.25");
    CHECK(gridText({-33, 151}, &utm, 2).empty());
    CHECK_THAT(readPlace("5339420 601825", &utm).doubt, Contains("wrong way round"));
    CHECK_THROWS_WITH(readPlace("601825 5339420", nullptr), Contains("need a grid"));
    for (const char* text : {"48.2, 16.37", "48.2N 16.37E", "48 12 0 16 22 12", "geo:48.2,16.37"})
        CHECK(readPlace(text, &utm).place.lonDeg == Approx(16.37));
}

TEST_CASE("small numbers are grid coordinates only where those lie at the site") {
    const MapGrid local(parseCrs("+proj=tmerc +lat_0=48 +lon_0=16 +datum=WGS84"), {0, 0, 0}, nullptr);
    CHECK(glm::distance(readInGrid("−25, 20", local), {-25, 20}) < 1e-4);
    CHECK_FALSE(readPlace("48.001, 16.001", &local).isInGrid);
    CHECK_FALSE(readPlace("-25°, 20°", &local).isInGrid);
}

TEST_CASE("the scene's grid is the site's, until the user names another") {
    Scene scene;
    Viewport viewport;
    SceneGrid grid;
    grid.update(scene, viewport);
    CHECK_FALSE(grid.get());
    scene.site = std::make_shared<Site>(Site{parseCrs("EPSG:2263"), {990000, 200000, 0}});
    grid.update(scene, viewport);
    CHECK(grid.get()->unitSymbol() == "US ft");
    const Geodetic place = grid.get()->toPlace({990000, 200000, 0});

    // The same projection in metres.
    scene.gridCrs = "32118";
    grid.update(scene, viewport);
    CHECK(grid.get()->toGrid(place).x == Approx(990000 * usSurveyFootM).margin(0.001).epsilon(0));
    for (const char* unusable : {"4326", "no such system"}) {
        scene.gridCrs = unusable;
        grid.update(scene, viewport);
        CHECK_FALSE(grid.get());
        CHECK_FALSE(grid.problem().empty());
    }
}

TEST_CASE("a project keeps its grid, names, rings and surfaces, and is of format 2 only for the last two") {
    Project project{.gridCrs = "EPSG:2263"};
    const std::vector<Geodetic> ring{{1, 2, NAN}, {1, 3, NAN}, {2, 3, 5}};
    project.measurements.push_back({{Measurement::Kind::Volume, ring}, true, "Süd \"1\""});
    Measurement& asked = project.measurements[0].measurement;
    const int change = GENERATE(0, 1, 2, 3);
    if (change == 1) asked.moreRings = {ring, ring};
    if (change == 2) asked.surface = CloudSurface::Ground;
    if (change == 3) asked.points.resize(1500);
    const std::string text = projectJson(project);
    CHECK(parseProject(asBytes(text), "a") == project);
    CHECK_THAT(text, Contains(change == 0 ? "\"geodrape_project\": 1" : "\"geodrape_project\": 2"));
}
