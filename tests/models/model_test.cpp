#include "models/model.hpp"

#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "formats/place/offset_files.hpp"
#include "models/mesh/mesh_tiles.hpp"
#include "models/model_report.hpp"
#include "models/place/crs_search.hpp"
#include "support/las_writer.hpp"
#include "support/scratch_folder.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::models;
using Catch::Contains;

namespace {

/// Its south-west corner is at (x, y).
std::string triangleObj(double x, double y) {
    return fmt::format("v {0} {1} 10\nv {2} {1} 10\nv {0} {3} 20\nf 1 2 3\n", x, y, x + 50, y + 50);
}

Bytes lasIn(uint16_t epsgCode, const glm::dvec3& corner) {
    return test::writeLas({{corner}, {corner + 50.0}}, {.records = {test::geoKeyRecord({{3072, epsgCode}})}});
}

struct ModelRig {
    test::ScratchFolder folder;
    Progress progress;
    OpenContext context{"", progress};

    ModelRequest plan(const std::string& path, const PlacingOptions& placing = {}) {
        const std::vector<ModelRequest> requests = planModels({path}, placing, "");
        REQUIRE(requests.size() == 1);
        return requests.front();
    }
    Model open(const std::string& path, const PlacingOptions& placing = {}) {
        return openModel(plan(path, placing), context);
    }
    ModelReport report(const std::string& path, const PlacingOptions& placing = {}) {
        return reportModel(plan(path, placing), context);
    }

    /// (500000, 5000000) in UTM zone 33, by pyproj.
    void checkCorner(const std::string& path) {
        CAPTURE(path);
        const GeoBox bounds = report(path).bounds.value();
        CHECK(bounds.westDeg == Approx(15).epsilon(0).margin(1e-7));
        CHECK(bounds.southDeg == Approx(45.15347718).epsilon(0).margin(1e-7));
    }
};

}  // namespace

TEST_CASE_METHOD(ModelRig, "a sidecar that is empty or damaged is named in a warning") {
    const auto [sidecar, text] = GENERATE(table<std::string, std::string>(
        {{"odm_georeferencing/coords.txt", "WGS84 UTM 33N\n"},
         {"job_offset.xyz", ""},
         {"job.prj", " \n"},
         {"metadata.xml", "<ModelMetadata><SRS>EPSG:32633</SRS><SRSOrigin>5e5,north</SRSOrigin></ModelMetadata>"}}));
    folder.write(sidecar, text);
    const ModelReport found = report(folder.write("job.obj", triangleObj(0, 0)), {.crs = "32633"});
    CHECK_THAT(found.model.placement.warnings.at(0),
               Catch::StartsWith(sidecar.substr(sidecar.find('/') + 1) + " is empty or damaged"));
}

TEST_CASE_METHOD(ModelRig, "a PLY's faces may call their corners anything") {
    const std::string ply =
        "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n"
        "element face 1\nproperty list uchar int corners\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n";
    CHECK(report(folder.write("odd.ply", ply)).model.facts.kind == ModelKind::Mesh);
}

TEST_CASE_METHOD(ModelRig, "an export finds its offset where each photogrammetry program leaves it") {
    const std::string shifted = triangleObj(0, 0);
    folder.write("odm/odm_georeferencing/coords.txt", "WGS84 UTM 33N\r\n500000 5000000\r\n1.5 2.5 90\r\n");
    checkCorner(folder.write("odm/odm_texturing/odm_textured_model_geo.obj", shifted));
    checkCorner(folder.write("odm/odm_georeferencing/unshifted.obj", triangleObj(500000, 5000000)));

    checkCorner(folder.write("odm/odm_georeferencing/degrees.csv", "lat,lon,z\n45.15347718,15,1\n"));

    folder.write("odm/odm_georeferencing/coords.txt", "WGS84 UTM 33N\r500000 5000000\r");
    checkCorner(folder.path("odm/odm_texturing/odm_textured_model_geo.obj"));

    folder.write("mapper/1_initial/params/my_job_offset.xyz", "500000.000 5000000.000 97.000\n");
    folder.write("mapper/1_initial/params/my_job_wkt.prj", "EPSG:32633");
    const std::string renamed = folder.write("mapper/2_densification/3d_mesh/renamed.obj", shifted);
    checkCorner(renamed);
    CHECK(report(renamed).heightsM[0] == Approx(107));

    folder.write("matic/exports/job_offset.xyz", "500000 5000000 0");
    CHECK(report(folder.write("matic/exports/job-mesh.obj", shifted), {.crs = "32633"}).bounds.value().westDeg ==
          Approx(15));
    CHECK(report(folder.write("matic/exports/other.obj", shifted)).model.placement.offset == glm::dvec3(0));

    const std::string metadata =
        "<?xml version=\"1.0\"?><ModelMetadata><SRS>{}</SRS><SRSOrigin>{}</SRSOrigin></ModelMetadata>";
    folder.write("capture/metadata.xml", fmt::format(fmt::runtime(metadata), "EPSG:32633", "500000,5000000,0"));
    checkCorner(folder.write("capture/Data/Tile_+000_+000/Tile_+000_+000.obj", shifted));
    folder.write("shape/site.xml", fmt::format(fmt::runtime(metadata), "ENU:45.15347718,15", "-100,0,0"));
    checkCorner(folder.write("shape/site.obj", triangleObj(100, 0)));

    checkCorner(folder.write("shape/site.las", lasIn(32633, {500000, 5000000, 0})));

    folder.write("plain/scan.PRJ", "\xEF\xBB\xBF+proj=utm +zone=33 +datum=WGS84\n");
    checkCorner(folder.write("plain/scan.xyz", "500000 5000000 1\n500010 5000010 2\n"));
    CHECK(report(folder.path("plain/scan.xyz")).model.placement.crs == "EPSG:32633");
    folder.write("plain/shifted.prj", "+proj=utm +zone=33 +ellps=WGS84 +towgs84=0,0,100");
    CHECK(report(folder.write("plain/shifted.xyz", "500000 5000000 1\n")).bounds.value().southDeg > 45.154);
}

TEST_CASE_METHOD(ModelRig, "clouds join by coordinate system, and sidecars are not clouds") {
    folder.write("tiles/a.las", lasIn(32633, {500000, 5000000, 0}));
    folder.write("tiles/deeper/b.LAS", lasIn(32633, {500050, 5000000, 0}));
    folder.write("tiles/c.las", lasIn(32632, {500000, 5000000, 0}));
    folder.write("tiles/job_offset.xyz", "1 2 3\n");
    folder.write("tiles/readme.txt", "Flown in May.\n");
    folder.write("tiles/broken.laz", "<html>");
    const std::vector<ModelRequest> requests = planModels({folder.path("tiles"), folder.path("tiles/a.las")}, {}, "");
    REQUIRE(requests.size() == 2);
    const Model joined = openModel(requests[0], context);
    CHECK(joined.request.name == "a.las and 1 more");
    CHECK(joined.facts.count == 4);
    REQUIRE(joined.facts.warnings.size() == 1);
    CHECK_THAT(joined.facts.warnings[0], Contains("broken.laz"));
    CHECK(plan(folder.path("tiles/"), {.crs = "32633"}).name == "tiles");
    CHECK_THROWS_WITH(plan(folder.path("tiles/job_offset.xyz")), Contains("offset of a model"));
    CHECK(report(folder.write("coords.txt", "1 2 3\n4 5 6\n")).model.facts.count == 2);
}

TEST_CASE_METHOD(ModelRig, "a folder of mesh tiles is one mesh") {
    const std::string first = folder.write("city/1/tile.obj", triangleObj(0, 0));
    const std::string second =
        folder.write("city/2/tile.obj", "v 50 0 0 1 0 0\nv 90 0 0 1 0 0\nv 50 50 0 1 0 0\nf 1 2 3\n");
    const Model city = open(folder.path("city"));
    CHECK(city.facts.count == 2);
    CHECK(city.facts.extent.max.x == 90);
    CHECK(city.facts.mean.x == Approx(40));
    CHECK(city.tree->kind() == ModelKind::Mesh);
    CHECK(planModels({first, second}, {}, "").size() == 2);
}

TEST_CASE_METHOD(ModelRig, "the textures of all tiles together keep to the limit") {
    folder.write("a.png", encodePng(Image(32, 32)));
    folder.write("a.mtl", "newmtl a\nmap_Kd a.png\n");
    const std::string tile = "mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
    const std::vector<std::string> tiles(3, folder.write("tile.obj", tile));
    const MeshData mesh = readMeshTiles(tiles, progress, {.maxSidePx = 64, .maxBytes = 5000});
    REQUIRE(mesh.parts.size() == 3);
    for (const MeshPart& part : mesh.parts) CHECK(part.material.texture->width == 16);
    CHECK_THAT(mesh.warnings.at(0), Contains("at most 16 pixels"));
    CHECK(readMeshTiles(tiles, progress).warnings.empty());
}

TEST_CASE_METHOD(ModelRig, "tables whose heights are in different units stay apart") {
    folder.write("tables/a.csv", "x,y,z (ft)\n1,2,3\n");
    folder.write("tables/b.csv", "x,y,z (m)\n1,2,3\n");
    folder.write("tables/c.csv", "x,y,z\n1,2,3\n");
    CHECK(planModels({folder.path("tables")}, {}, "").size() == 2);
}

TEST_CASE_METHOD(ModelRig, "content tells the format, and anything else is refused by name and cause") {
    CHECK(report(folder.write("scan.txt", lasIn(32633, {500000, 5000000, 0}))).model.placement.crs == "EPSG:32633");
    CHECK(report(folder.write("points.export", "1 2 3\n4 5 6\n")).model.facts.count == 2);
    CHECK(report(folder.write("vertices.OBJ", "v 1 2 3\n")).model.facts.kind == ModelKind::Cloud);
    CHECK(report(folder.write("download", triangleObj(0, 0))).model.facts.kind == ModelKind::Mesh);
    CHECK(report(folder.write("named.txt", "U 500000 5000000 1\nV 500001 5000001 2\nW 500002 5000002 3\n"))
              .model.facts.count == 3);
    const auto [name, content, cause] = GENERATE(table<std::string, std::string, std::string>({
        {"empty.ply", "", "empty"},
        {"page.laz", "\n<!DOCTYPE html><p>Sign in", "web page"},
        {"noise.las", "\x01\x02\x03", "not a LAS"},
        {"scan.e57", "ASTM-E57", "E57"},
        {"letter.doc", "Dear Sir", "geodrape opens LAS"},
    }));
    CHECK_THROWS_WITH(plan(folder.write(name, content)), Contains(name) && Contains(cause));
}

TEST_CASE_METHOD(ModelRig, "a URL is opened through the context") {
    context.openUrl = [](const std::string& url) { return openBuffer(url, lasIn(32633, {500000, 5000000, 0})); };
    const Model model = open("http://127.0.0.1/scan.las?key=1");
    CHECK(model.request.name == "scan.las");
    CHECK(model.placement.known);
    CHECK_THROWS_WITH(savePlacement(model), Contains("local file"));
}

TEST_CASE_METHOD(ModelRig, "a cloud in degrees is indexed in metres") {
    const Model named = open(folder.write("named.csv", "lat,lon,alt\n60,10,5\n60.001,10.001,9\n"));
    CHECK(named.tree->axisScale().x == Approx(55660).margin(1));
    CHECK_FALSE(needsReopening(named));
    CHECK(needsReopening(withPlacing(open(folder.write("bare.csv", "10,60,5\n10.001,60.001,9\n")), {.crs = "4326"})));
}

TEST_CASE_METHOD(ModelRig, "a saved placement is found again, unless the options give a place") {
    const std::string path = folder.write("site.obj", triangleObj(0, 0));
    PlacingOptions placing{.crs = "EPSG:32633",
                           .up = UpAxis::Z,
                           .heights = HeightDatum::Ellipsoid,
                           .zUnitM = 0.5,
                           .offset = glm::dvec3(5e5, 5e6, 0),
                           .northingFirst = false};
    const Model placed = withPlacing(open(path), placing);
    placing.hand = placed.placement.hand;
    placing.hand->turnDeg = 12.3;
    const Model moved = withPlacing(placed, placing);
    CHECK(moved.placement.projection == placed.placement.projection);
    CHECK(savePlacement(moved) == path + ".placement.json");
    CHECK(open(path).request.placing == placing);
    CHECK(open(path).placement.toEarth == moved.placement.toEarth);
    CHECK_FALSE(open(path, {.origin = Geodetic{}}).request.placing.hand);

    for (const std::string unusable :
         {R"({"geodrape_placement": 2})", R"({"geodrape_placement": 1, "origin": [95, 0, 0]})", "{"}) {
        const std::string saved = folder.write("site.obj.placement.json", unusable);
        CHECK_THAT(open(path).facts.warnings.at(0), Contains("site.obj.placement.json"));
        CHECK_THROWS_AS(savePlacement(moved), InputError);
        CHECK(readSidecarText(saved) == unusable);
    }
}

TEST_CASE_METHOD(ModelRig, "a report measures the points, not the corners of their box") {
    std::string rows;
    for (int step = 0; step <= 400; ++step) {
        const glm::dvec3 point = toEcef({-17 + step * 1e-5, 179.998 + step * 1e-5, 30});
        rows += fmt::format("{} {} {}\n", point.x, point.y, point.z);
    }
    const std::string path = folder.write("line\xFF\".xyz", rows);
    const PlacingOptions placing{.heights = HeightDatum::Sea};
    const ModelReport line = report(path, placing);
    const std::string json = modelJson(line).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    CHECK_THAT(json, Catch::StartsWith("{\"name\":\"line\uFFFD\\\".xyz\"") && Contains(R"("kind":"cloud")") &&
                         Contains(R"("points":401)") && Contains(R"("crs":"EPSG:4978")") &&
                         Contains(R"("bounds":[179.998,-17.0,-179.998,-16.996],"heights":[30.0,30.0])"));
    CHECK_THAT(modelText(line), Contains("401 points") && Contains("30.00 to 30.00 m over the sea"));
    CHECK(open(path, placing).placement.highestM == Approx(30).margin(0.1));

    CHECK_THAT(modelJson(report(folder.write("a.obj", triangleObj(0, 0)))).dump(),
               Contains(R"("bounds":null)") && Contains(R"("accuracy":null)") && Contains(R"("triangles":1)"));
}

TEST_CASE_METHOD(ModelRig, "the search puts first the systems that land the file near the view") {
    const Model delft = open(folder.write("delft.obj", triangleObj(85000, 447500)));
    const Geodetic view{52.2, 4.5};
    const CrsCandidate best = searchCrs("", delft, view, progress).at(0);
    CHECK(best.code == "EPSG:28992");
    CHECK((best.insideArea && best.onLand));
    CHECK(best.place.value().latDeg == Approx(52.0117).margin(0.003));
    CHECK(best.distanceM == Approx(23e3).margin(1e3));
    CHECK(searchCrs("netherlands RD", delft, {}, progress).at(0).code == "EPSG:28992");
    CHECK(searchCrs("Amersfoort", delft, {}, progress).at(0).code == "EPSG:28992");
    CHECK_FALSE(searchCrs("4326", delft, view, progress).at(0).place);
    CHECK_FALSE(searchCrs("EPSG:3857", delft, view, progress).at(0).onLand);
    CHECK(searchCrs("'; no such words", delft, view, progress).empty());
    const Model ohio = open(folder.write("ohio.obj", triangleObj(289814, 4320978)));
    CHECK(searchCrs("utm 17", ohio, {39, -83}, progress).at(0).code == "EPSG:32617");
    progress.cancel();
    CHECK_THROWS_AS(searchCrs("", delft, view, progress), Cancelled);
}
