#include <fmt/core.h>
#include <gdal.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <nlohmann/json.hpp>

#include "scene/loading/input_report.hpp"
#include "scene/project/project_file.hpp"
#include "scene/workspace.hpp"
#include "support/scratch_folder.hpp"
#include "support/tiff_writer.hpp"
#include "terrain/fusion/height_probe.hpp"
#include "terrain/sources/height_source.hpp"
#include "vectors/sources/map_projector.hpp"
#include "vectors/sources/vector_source.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::terrain;
using namespace geodrape::vectors;
using namespace geodrape::scene;
using Catch::Contains;

namespace {

/// A square of 100 m in a projected CRS, given by its middle.
struct GridSquare {
    uint16_t epsgCode;
    glm::dvec2 middle;
};

// Each pair is one place, by pyproj's direct operation.
constexpr GridSquare gda94{28356, {334000, 6252000}};
constexpr GridSquare gda2020{7856, {334000.47797, 6252001.41533}};
constexpr GridSquare ntf{27572, {600000, 2428000}};
constexpr GridSquare rgf93{2154, {651313.02611, 6861349.80975}};

enum class Kind { Cloud, Mesh, Dem, Photo, Vectors };

double apartM(const Geodetic& one, const Geodetic& other) {
    return glm::distance(toEcef({one.latDeg, one.lonDeg, 0}), toEcef({other.latDeg, other.lonDeg, 0}));
}

/// Where a file in this system lies when it is opened alone.
Geodetic alone(const GridSquare& ground) {
    glm::dvec3 point(ground.middle, 0);
    CrsTransform(parseCrs(std::to_string(ground.epsgCode)), point).toLonLat({&point, 1});
    return {point.y, point.x, 0};
}

struct SiteFiles {
    std::string write(Kind kind, const GridSquare& ground) {
        const std::string stem = fmt::format("file{}", ++files);
        const std::string crs = fmt::format("EPSG:{}", ground.epsgCode);
        const glm::dvec2 low = ground.middle - 50.0;
        const glm::dvec2 high = ground.middle + 50.0;
        if (kind == Kind::Cloud || kind == Kind::Mesh) {
            folder.write(stem + ".prj", crs);
            const std::string rows = fmt::format("{0}{1} {2} 10\n{0}{3} {2} 10\n{0}{3} {4} 10\n{0}{1} {4} 10\n",
                                                 kind == Kind::Mesh ? "v " : "", low.x, low.y, high.x, high.y);
            return kind == Kind::Mesh ? folder.write(stem + ".obj", rows + "f 1 2 3 4\n")
                                      : folder.write(stem + ".xyz", rows);
        }
        if (kind == Kind::Vectors) {
            return folder.write(stem + ".geojson", fmt::format(R"({{"type": "Point", "coordinates": [{}, {}]}})",
                                                               ground.middle.x, ground.middle.y)) +
                   "#crs=" + crs;
        }
        if (kind == Kind::Photo) {
            return folder.write(stem + ".vrt", fmt::format(R"(<VRTDataset rasterXSize="100" rasterYSize="100">
                <SRS>{}</SRS><GeoTransform>{}, 1, 0, {}, 0, -1</GeoTransform>
                <VRTRasterBand dataType="Byte" band="1"/></VRTDataset>)",
                                                           crs, low.x, high.y));
        }
        return folder.write(stem + ".tif",
                            test::writeTiff({.keys = {{1024, 1}, {3072, ground.epsgCode}}, .corner = {low.x, high.y}}));
    }

    void settle() {
        loader.wait();
        if (const auto failure = workspace.notices.takeFailure()) std::rethrow_exception(failure);
    }
    void open(const std::vector<std::string>& paths) {
        loader.openPaths(paths);
        settle();
    }
    /// The farthest that the middle of any layer lies from a place.
    double farthestFromM(const Geodetic& place) const {
        std::vector<Geodetic> middles;
        middles.reserve(static_cast<size_t>(files));
        for (const FileLayer& file : scene.files) middles.push_back(file.model.placement.hand.pivot);
        for (const TerrainLayer& layer : scene.terrains) middles.push_back(layer.heights->info.bounds.middle());
        for (const MapLayer& layer : scene.maps) middles.push_back(layer.tileSource->info().bounds.middle());
        for (const VectorLayer& layer : scene.vectors) middles.push_back(tightBoxAround(*layer.data->file).middle());
        REQUIRE_FALSE(middles.empty());
        double farthestM = 0;
        for (const Geodetic& middle : middles) farthestM = std::max(farthestM, apartM(middle, place));
        return farthestM;
    }
    bool warnedOfMove() {
        return std::ranges::any_of(workspace.notices.take(), [](const Notice& notice) {
            return notice.text.find("has moved 1.") != std::string::npos;
        });
    }
    nlohmann::json info(const std::vector<std::string>& paths, const Project* project = nullptr) {
        Progress progress;
        return nlohmann::json::parse(reportJson(reportInputs(project, paths, {}, "", workspace.services, progress)));
    }

    test::ScratchFolder folder;
    Workspace workspace{{.cacheDir = folder.path("cache"), .offline = true}};
    Scene& scene = workspace.scene;
    Loader& loader = workspace.loader;
    int files = 0;
};

Geodetic reportedMiddle(const nlohmann::json& report) {
    const auto edges = report.at("bounds").get<std::array<double, 4>>();
    return GeoBox{edges[0], edges[1], edges[2], edges[3]}.middle();
}

}  // namespace

TEST_CASE_METHOD(SiteFiles, "layers of every kind lie with the first that was named") {
    const auto [first, other] =
        GENERATE(std::pair(gda94, gda2020), std::pair(gda2020, gda94), std::pair(ntf, rgf93), std::pair(rgf93, ntf));
    const Kind firstKind = GENERATE(Kind::Cloud, Kind::Dem, Kind::Vectors);
    CAPTURE(first.epsgCode, firstKind);
    std::vector paths{write(firstKind, first)};
    for (const Kind kind : {Kind::Vectors, Kind::Photo, Kind::Dem, Kind::Mesh, Kind::Cloud})
        paths.push_back(write(kind, other));
    open(paths);
    CHECK(scene.site->crs.code == fmt::format("EPSG:{}", first.epsgCode));
    CHECK(loader.site().layers().size() == paths.size());
    CHECK(farthestFromM(alone(first)) < 0.01);
}

TEST_CASE_METHOD(SiteFiles, "a file in WGS84 or far away leaves the site's datum to the next") {
    REQUIRE(apartM(alone(gda94), alone(gda2020)) > 1.4);
    const std::string track = folder.write("track.geojson", R"({"type": "Point", "coordinates": [151.2, -33.86]})");
    open({track, write(Kind::Vectors, rgf93), write(Kind::Dem, gda94), write(Kind::Cloud, gda2020)});
    CHECK(apartM(scene.files.at(0).model.placement.hand.pivot, alone(gda94)) < 0.01);
}

TEST_CASE_METHOD(SiteFiles, "the site outlasts saving, and follows the layers that are left") {
    open({write(Kind::Photo, gda94)});
    scene.measurements.push_back({{.points = {alone(gda94)}}});
    open({write(Kind::Cloud, gda2020)});
    CHECK(farthestFromM(alone(gda94)) < 0.01);

    const KeyRing keys(folder.path("keys"));
    writeProject(folder.path("site.geodrape"), loader.projects().snapshot(), keys);
    Project project = readProject(folder.path("site.geodrape"), keys);
    loader.projects().restore(project, false);
    settle();
    CHECK(farthestFromM(alone(gda94)) < 0.01);
    CHECK_FALSE(warnedOfMove());

    Project withoutPhoto = project;
    withoutPhoto.maps.clear();
    loader.projects().restore(withoutPhoto, false);
    settle();
    CHECK(farthestFromM(alone(gda94)) < 0.01);
    CHECK(loader.projects().snapshot().site == project.site);
    CHECK(apartM(reportedMiddle(info({}, &withoutPhoto)), alone(gda94)) < 0.01);

    loader.projects().restore(project, false);
    settle();
    SECTION("removing the first layer") {
        scene.removeSource(scene.maps.at(0).id);
    }
    SECTION("a project that has no site") {
        project.site.clear();
        loader.projects().restore(project, false);
    }
    settle();
    CHECK(farthestFromM(alone(gda2020)) < 0.01);
    CHECK(warnedOfMove());
}

TEST_CASE_METHOD(SiteFiles, "info takes every kind of input, in order and as one site") {
    const auto reports = info({write(Kind::Photo, gda94), write(Kind::Cloud, gda2020), write(Kind::Vectors, gda2020),
                               write(Kind::Dem, gda2020)});
    const std::array kinds{"map", "cloud", "vector", "elevation"};
    REQUIRE(reports.size() == kinds.size());
    for (size_t i = 0; i < kinds.size(); ++i) {
        CHECK(reports[i].at("kind") == kinds.at(i));
        CHECK(apartM(reportedMiddle(reports[i]), alone(gda94)) < 0.01);
        CHECK(reports[i].at("accuracy") >= 1);
    }
    CHECK_THAT(reports[1].at("operation"), Contains("GDA94 to GDA2020"));
    CHECK(reports[2].at("features") == 1);
    CHECK(reports[3].at("heights") == nlohmann::json{1000, 1000});
    CHECK(reports[3].at("resolution").get<double>() == Approx(1).margin(1e-3));

    const auto old = info({write(Kind::Dem, {26710, {560000, 4180000}})});
    CHECK(old.at("accuracy") == 7);
    CHECK_FALSE(old.at("missing_grids").empty());
    CHECK(info({write(Kind::Cloud, {32633, {500000, 5000000}})}).at("accuracy") == 0);
    CHECK(info({write(Kind::Dem, gda94) + "#crs=+proj=utm +zone=33 +ellps=bessel"}).at("accuracy").is_null());
}

TEST_CASE_METHOD(SiteFiles, "a netCDF raster stays readable beside a vector file, and offline") {
    const std::string tiff = write(Kind::Dem, gda94);
    // This loads GDAL as the program does.
    info({tiff});
    GDALDatasetH source = GDALOpen(tiff.c_str(), GA_ReadOnly);
    const std::string path = folder.path("dem.nc");
    GDALClose(GDALCreateCopy(GDALGetDriverByName("netCDF"), path.c_str(), source, 0, nullptr, nullptr, nullptr));
    GDALClose(source);

    open({path});
    open({write(Kind::Vectors, gda94)});
    const Progress progress;
    const std::vector places{alone(gda94)};
    CHECK(HeightProbe(scene.terrain(), workspace.services.jobs, workspace.services.network, progress)
              .heightsM(places)
              .at(0) == 1000);
}
