#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "formats/place/tiff_tags.hpp"
#include "geo/geoid.hpp"
#include "geo/length_unit.hpp"
#include "net/network.hpp"
#include "support/made_terrain.hpp"
#include "support/scratch_folder.hpp"
#include "support/tiff_writer.hpp"
#include "terrain/fusion/height_probe.hpp"
#include "terrain/grid_builder.hpp"
#include "tiles/sources/raster/raster_facts.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::net;
using namespace geodrape::formats;
using namespace geodrape::tiles;
using namespace geodrape::terrain;
using Catch::Contains;

namespace {

using Keys = std::map<uint16_t, uint16_t>;

constexpr double thousandUsFeetM = 1000 * usSurveyFootM;
/// EGM96 over the ellipsoid at 47.8505 N, 15.0005 E.
constexpr double austrianGeoidM = 46.68;

constexpr std::string_view utmPrj =
    R"(PROJCS["NAD_1983_UTM_Zone_13N",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",)"
    R"(SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],)"
    R"(PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],)"
    R"(PARAMETER["Central_Meridian",-105.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],)"
    R"(UNIT["Meter",1.0]])";
constexpr std::string_view feetPrj =
    R"(,VERTCS["NAVD_1988",VDATUM["North_American_Vertical_Datum_1988"],PARAMETER["Vertical_Shift",0.0],)"
    R"(PARAMETER["Direction",1.0],UNIT["Foot_US",0.3048006096012192]])";

struct Dems {
    double heightAt(const std::string& source, std::optional<Geodetic> place = std::nullopt) {
        const auto heights = openHeights(source, network);
        raster = heights->info.raster;
        const std::vector places{place.value_or(heights->info.bounds.middle())};
        return HeightProbe({{{heights}}, true}, workers, network, progress).heightsM(places).at(0);
    }
    std::string tiff(const test::ConstantTiff& level) { return folder.write("dem.tif", test::writeTiff(level)); }
    /// In UTM zone 13, unless the keys say otherwise.
    std::string keyedTiff(Keys keys, const std::string& unit = {}) {
        keys.insert({{1024, 1}, {3072, 26913}});
        return tiff({.keys = keys, .unit = unit});
    }
    /// Four pixels of 1000 in UTM zone 13.
    std::string asciiGrid() {
        return folder.write("dem.asc",
                            "ncols 2\nnrows 2\nxllcorner 500000\nyllcorner 4400000\ncellsize 1\n"
                            "1000 1000\n1000 1000\n");
    }
    std::string vrt(std::string_view crs, std::string_view band) {
        return folder.write("dem.vrt", fmt::format(R"(<VRTDataset rasterXSize="2" rasterYSize="2"><SRS>{}</SRS>
            <GeoTransform>500000, 1, 0, 4400002, 0, -1</GeoTransform><VRTRasterBand dataType="Float32" band="1">{}
            <SimpleSource><SourceFilename>{}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>)",
                                                   crs, band, asciiGrid()));
    }
    std::string notes() const { return fmt::format("{}", fmt::join(raster->notes, " ")); }

    test::ScratchFolder folder;
    JobPool workers;
    Network network{{.offline = true}};
    Progress progress;
    std::shared_ptr<const RasterFacts> raster;
};

auto metres(double heightM) {
    return Approx(heightM).epsilon(0).margin(2e-4);
}

}  // namespace

TEST_CASE_METHOD(Dems, "the vertical keys of a GeoTIFF are read as those of a LAS file") {
    const uint16_t revision = GENERATE(0, 1);
    const std::vector<std::pair<Keys, double>> cases{{{}, 1000},
                                                     {{{4096, 6360}}, thousandUsFeetM},
                                                     {{{4096, 6360}, {4099, 9003}}, thousandUsFeetM},
                                                     {{{4096, 5703}, {4099, 9003}}, thousandUsFeetM},
                                                     {{{4099, 9002}}, 304.8},
                                                     {{{4096, 5715}}, -1000},
                                                     {{{3072, 2232}}, thousandUsFeetM},
                                                     {{{3072, 2232}, {4096, 5703}}, 1000}};
    for (auto [keys, heightM] : cases) {
        keys.insert({{1024, 1}, {3072, 26913}});
        CAPTURE(revision, keys);
        CHECK(heightAt(tiff({.keys = keys, .minorRevision = revision})) == metres(heightM));
        CHECK(raster->warnings.empty());
    }
}

TEST_CASE("the keys are found in either byte order and in BigTIFF, and a cut file gives none") {
    const bool bigEndian = GENERATE(false, true);
    const bool bigTiff = GENERATE(false, true);
    const std::string file =
        test::writeTiff({.keys = {{4096, 5715}}, .unit = "m", .bigEndian = bigEndian, .bigTiff = bigTiff});
    const auto tagsOf = [&](size_t length) {
        return readTiffTags(*openBuffer("a.tif", Bytes(file.data(), file.data() + length)));
    };
    CHECK(tagsOf(file.size()).crs.geoKeys == std::vector<uint16_t>{1, 1, 0, 1, 4096, 0, 1, 5715});
    CHECK(tagsOf(file.size()).hasBandUnit);
    for (const size_t length : {0, 3, 9, 20000}) CHECK(tagsOf(length).crs.geoKeys.empty());
}

TEST_CASE_METHOD(Dems, "heights over the ellipsoid come to sea level, once") {
    const uint16_t verticalKey = GENERATE(4979, 5030);
    const std::string path = tiff(
        {.keys = {{1024, 2}, {2048, 4326}, {4096, verticalKey}}, .value = 500, .corner = {15, 47.851}, .pixel = 1e-5});
    for (const char* settings : {"", "#heights=ellipsoid", "#crs=EPSG:4326", "#crs=EPSG:4979"})
        CHECK(heightAt(path + settings) == Approx(500 - austrianGeoidM).margin(0.01));
    for (const char* settings : {"#heights=sea", "#crs=EPSG:4326+5773"}) CHECK(heightAt(path + settings) == 500);
    // Differences are over no ellipsoid.
    CHECK(heightAt(path + "#blend=add") == 500);

    const auto heights = openHeights(path, network);
    buildGrid({{{heights}}, true}, {folder.path("dem.gdgrid")}, {workers, network, [] {}}, progress);
    CHECK(heightAt(folder.path("dem.gdgrid"), heights->info.bounds.middle()) ==
          Approx(500 - austrianGeoidM).margin(0.01));
}

TEST_CASE_METHOD(Dems, "the geoid is followed under a coarse raster, which may count longitudes to 360") {
    const std::string path =
        tiff({.keys = {{1024, 2}, {2048, 4326}, {4096, 4979}}, .value = 500, .corner = {230, 50}, .pixel = 0.25});
    CHECK(heightAt(path, Geodetic{38.125, -118.125}) ==
          Approx(500 - Geoid().seaOverEllipsoidM(38.125, -118.125)).margin(0.01));
    CHECK(raster->bounds.westDeg == Approx(-130));
    CHECK(raster->bounds.eastDeg == Approx(-105));
}

TEST_CASE_METHOD(Dems, "a band's unit is applied once, and a clash with the system is a warning") {
    CHECK(heightAt(keyedTiff({}, "ft")) == metres(304.8));
    CHECK(heightAt(keyedTiff({}, "cm")) == metres(10));
    CHECK(heightAt(keyedTiff({{3072, 2232}}, "metre")) == metres(1000));
    CHECK(heightAt(keyedTiff({{4096, 5715}}, "m")) == metres(-1000));
    CHECK(heightAt(keyedTiff({{4096, 6360}}, "ft")) == metres(thousandUsFeetM));
    CHECK(raster->warnings.empty());
    CHECK(heightAt(keyedTiff({{4096, 6360}}, "ft") + "#unit=us-ft") == metres(thousandUsFeetM));

    CHECK(heightAt(keyedTiff({{4096, 6360}}, "m")) == metres(1000));
    CHECK_THAT(raster->warnings.at(0), Contains("the coordinate system says US survey feet"));
    CHECK(heightAt(keyedTiff({}, "cubits")) == metres(1000));
    CHECK_THAT(raster->warnings.at(0), Contains("cubits"));
}

TEST_CASE_METHOD(Dems, "scale and offset come before the unit and the direction") {
    constexpr std::string_view scaled = "<Scale>0.1</Scale><Offset>50</Offset>";
    CHECK(heightAt(vrt("EPSG:26913+6360", scaled)) == metres(150 * usSurveyFootM));
    CHECK_THAT(notes(), Contains("times 0.1 plus 50"));
    CHECK(heightAt(vrt("EPSG:26913+5715", scaled)) == metres(-150));
}

TEST_CASE_METHOD(Dems, "depths point down, whoever says so and however many do") {
    constexpr std::string_view down = R"(<Metadata><MDI key="positive">down</MDI></Metadata>)";
    CHECK(heightAt(vrt("EPSG:26913", down)) == metres(-1000));
    CHECK(heightAt(vrt("EPSG:26913+5715", down) + "#positive=down") == metres(-1000));
    CHECK(heightAt(vrt("EPSG:26913+5715", "") + "#unit=ft") == metres(-304.8));
    CHECK(heightAt(vrt("EPSG:26913+5715", "") + "#positive=up") == metres(1000));
    CHECK(heightAt(vrt("EPSG:26913", "") + "#positive=down") == metres(-1000));
}

TEST_CASE_METHOD(Dems, "a compound .prj or #crs gives the unit, and without one it is a guess") {
    const std::string path = asciiGrid();
    CHECK(heightAt(path + "#crs=EPSG:26913+6360") == metres(thousandUsFeetM));
    CHECK(heightAt(path + "#crs=EPSG:26913") == metres(1000));
    CHECK_THAT(notes(), Contains("z is in metres, as a guess"));

    folder.write("dem.prj", fmt::format("{}{}", utmPrj, feetPrj));
    CHECK(heightAt(path) == metres(thousandUsFeetM));
    CHECK(raster->crs->own.crs.code == "EPSG:26913");
    CHECK(heightAt(path + "#crs=EPSG:6342") == metres(thousandUsFeetM));
    CHECK(heightAt(keyedTiff({})) == metres(thousandUsFeetM));

    folder.write("dem.prj", "Projection UTM\nZone 13\nDatum NAD83\nZunits FEET\nUnits METERS\nParameters\n");
    CHECK(heightAt(path) == metres(304.8));
}

TEST_CASE_METHOD(Dems, "a raster's coordinates may have the latitude first, and #crs takes GDAL's short names") {
    const std::string grid = asciiGrid();
    const std::string path = folder.write("swapped.vrt", fmt::format(R"(<VRTDataset rasterXSize="2" rasterYSize="2">
        <SRS dataAxisToSRSAxisMapping="1,2">EPSG:4326</SRS><GeoTransform>47, 0, -1, 11, 1, 0</GeoTransform>
        <VRTRasterBand dataType="Float32" band="1"><SimpleSource><SourceFilename>{}</SourceFilename></SimpleSource>
        </VRTRasterBand></VRTDataset>)",
                                                                     grid));
    CHECK(heightAt(path, Geodetic{46, 12}) == 1000);
    CHECK(heightAt(tiff({.corner = {15, 48}, .pixel = 1e-5}) + "#crs=WGS84", Geodetic{47.9995, 15.0005}) == 1000);
    CHECK_THROWS_WITH(heightAt(grid + "#crs=nowhere"), Contains("dem.asc") && Contains("nowhere"));
}
