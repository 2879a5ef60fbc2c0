#include "ui/tools/measurement_list.hpp"

#include <catch2/catch.hpp>

#include "support/eventually.hpp"
#include "support/stage.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::vectors;
using namespace geodrape::analysis;
using namespace geodrape::scene;
using namespace geodrape::ui;
using Catch::Contains;
using Kind = Measurement::Kind;

namespace {

/// A floor 3 m over the stage's origin, and a layer of two outlines on it, the second with a hole.
struct Stockpiles : test::Stage {
    Stockpiles() {
        addMesh({.positions = {{-90, -90, 3}, {90, -90, 3}, {90, 90, 3}, {-90, 90, 3}}, .indices = {0, 1, 2, 0, 2, 3}});
        workspace.loader.sources().openVectors(folder.write("piles.csv", R"csv(name,WKT
Sand,"POLYGON ((0 0,10 0,10 10,0 10,0 0))"
Sand,"POLYGON ((20 0,40 0,40 20,20 20,20 0),(25 5,30 5,30 10,25 10,25 5))"
)csv"),
                                               false, "+proj=tmerc +lat_0=48.2 +lon_0=16.37 +datum=WGS84");
        workspace.loader.wait(INFINITY);
        REQUIRE(scene.vectors.at(0).data);
    }

    void settle() {
        REQUIRE(test::eventually([&] {
            runner.update();
            return list.canExport();
        }));
    }

    MeasurementRunner runner{scene, viewport, workspace.services};
    MeasureTool tool{scene, viewport, runner, {}};
    FileDialog dialog{scene};
    MeasurementList list{workspace, tool, runner, dialog};
};

}  // namespace

TEST_CASE_METHOD(Stockpiles, "a layer's polygons become named measurements, once, and are exported together") {
    scene.gridCrs = "+proj=tmerc +lat_0=48.2 +lon_0=16.37 +datum=WGS84";
    for (int i = 0; i < 2; ++i) list.measureLayer(*scene.vectors[0].data, Kind::Area);
    REQUIRE(scene.measurements.size() == 2);
    CHECK(scene.measurements[1].name == "Sand (2)");
    CHECK(scene.measurements[1].measurement.moreRings.size() == 1);
    tool.setKind(Kind::Point);
    tool.add({48.2, 16.37, NAN});
    settle();
    list.exportTo(folder.path("all.csv"));
    CHECK_THAT(std::string(asText(openFile(folder.path("all.csv"))->readAll())),
               Contains("\n\"Sand\",\"area\"") && Contains(",375,") && Contains("\n\"Point 3\",\"point\"") &&
                   Contains(",203,"));
}

TEST_CASE_METHOD(Stockpiles, "a clicked polygon keeps the name that it has in its layer") {
    const FeatureTable& table = scene.vectors[0].data->file->tables()[0];
    std::vector<FeatureTable> alone(1);
    for (const FeatureTable::Part& part : table.parts(1)) alone[0].addPart(table.points(part), part.isHole);
    alone[0].endFeature(Shape::Area);
    scene.chosen = {.layer = scene.vectors[0].id,
                    .shape = std::make_shared<VectorSource>(
                        VectorSource{.file = std::make_shared<FeatureSet>(TileId{}, std::move(alone))})};
    list.measureChosen(Kind::Volume);
    REQUIRE(scene.measurements.size() == 1);
    CHECK(scene.measurements[0].name == "Sand (2)");
    CHECK(tool.selected() == 0);
}
