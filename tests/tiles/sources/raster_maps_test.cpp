#include <fmt/core.h>
#include <gdal_utils.h>

#include <catch2/catch.hpp>
#include <cmath>

#include "base/text.hpp"
#include "tile_source_rig.hpp"
#include "tiles/sources/raster/gdal_library.hpp"

/// GDAL takes its own mutexes in both orders, which ThreadSanitizer reports even on one thread. Races still count.
extern "C" const char* __tsan_default_suppressions() {
    return "deadlock:libgdal.so";
}

namespace geodrape::test {
namespace {

using Catch::Contains;

/// 1200 by 900 metres of UTM zone 33, whose middle is at this place.
constexpr const char* inVienna = "-a_srs EPSG:32633 -a_ullr 601400 5340450 602600 5339550";
constexpr geo::Geodetic vienna{48.205030158, 16.372837556};

/// Runs gdal_translate.
std::string translate(const std::string& from, const std::string& to, const std::string& words) {
    std::vector<std::string> owned;
    std::vector<char*> arguments;
    for (const std::string_view word : split(trimmed(words), ' ')) owned.emplace_back(word);
    arguments.reserve(owned.size() + 1);
    for (std::string& word : owned) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    GDALDatasetH input = tiles::gdal().GDALOpenEx(from.c_str(), GDAL_OF_RASTER, nullptr, nullptr, nullptr);
    GDALTranslateOptions* options = GDALTranslateOptionsNew(arguments.data(), nullptr);
    GDALDatasetH output = GDALTranslate(to.c_str(), input, options, nullptr);
    REQUIRE(output != nullptr);
    GDALTranslateOptionsFree(options);
    GDALClose(output);
    GDALClose(input);
    return to;
}

/// Red, green, blue and white, from the north-west; the last is as opaque as `alpha`.
formats::Image quarters(int width, int height, uint8_t alpha = 255) {
    const std::array<Colour, 4> colours{{{200, 0, 0, 255}, {0, 200, 0, 255}, {0, 0, 200, 255}, {200, 200, 200, alpha}}};
    formats::Image image(width, height);
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x)
            std::ranges::copy(colours[2 * y / height * 2 + 2 * x / width], image.pixel(x, y));
    }
    return image;
}

bool isNear(const Colour& one, const Colour& other) {
    return std::ranges::equal(one, other, [](int a, int b) { return std::abs(a - b) <= 4; });
}

struct Rasters {
    ScratchFolder folder;
    TileSourceRig rig{{.cacheDir = folder.path("cache")}};

    std::string write(const std::string& name, const std::string& words,
                      const formats::Image& image = quarters(120, 90)) const {
        return translate(folder.write("plain.png", pngOf(image)), folder.path(name), words);
    }

    /// The colour at an offset in pixels from a place. With no tile there, it is transparent.
    Colour colourNear(tiles::MapTileSource& tileSource, const geo::Geodetic& place, int zoom, double eastPx,
                      double southPx) {
        const double across = std::ldexp(geo::tileSizePx, zoom);
        const glm::dvec2 at = geo::toMercator(place.latDeg, place.lonDeg) + glm::dvec2(eastPx, southPx) / across;
        const geo::TileId tile = geo::TileId::containing(at, zoom);
        const Arrivals arrivals = rig.load(tileSource, {tile});
        REQUIRE_THAT(tileSource.status().problem, Catch::Equals(""));
        const auto within = [&](double share) {
            return static_cast<int>(std::fmod((share + 1) * across, geo::tileSizePx));
        };
        return arrivals.at(tile) ? colourAt(*arrivals.at(tile), within(at.x), within(at.y)) : Colour{};
    }

    /// The four quarters meet at the place.
    void requireQuarters(tiles::MapTileSource& tileSource, const geo::Geodetic& place, int zoom, double reachPx,
                         int bright = 200) {
        CAPTURE(zoom);
        CHECK(isNear(colourNear(tileSource, place, zoom, -reachPx, -reachPx), {bright, 0, 0, 255}));
        CHECK(isNear(colourNear(tileSource, place, zoom, reachPx, -reachPx), {0, bright, 0, 255}));
        CHECK(isNear(colourNear(tileSource, place, zoom, -reachPx, reachPx), {0, 0, bright, 255}));
        CHECK(isNear(colourNear(tileSource, place, zoom, reachPx, reachPx), {bright, bright, bright, 255}));
    }
};

TEST_CASE_METHOD(Rasters, "a raster in UTM lies in its place at every zoom, however it is stored") {
    const auto [name, words] =
        GENERATE(table<const char*, std::string>({{"strips.tif", ""},
                                                  {"tiled.tif", "-co TILED=YES"},
                                                  {"cloud.tif", "-of COG -co RESAMPLING=AVERAGE"},
                                                  {"rows.png", "-co ZLEVEL=1"}}));
    const auto tileSource = rig.open(write(name, fmt::format("{} -outsize 1200 900 {}", inVienna, words)));
    CHECK(tileSource->info().maxZoom == 17);
    CHECK(tileSource->info().credit == fmt::format("Map: {}", name));
    for (const int zoom : {17, 15, 12}) requireQuarters(*tileSource, vienna, zoom, 2.5);
    CHECK(colourNear(*tileSource, vienna, 12, 26, 0) == Colour{});
    CHECK(colourNear(*tileSource, vienna, 12, 21, 5)[3] == 255);
}

TEST_CASE_METHOD(Rasters, "no-data and alpha are transparent, but a colour with one empty band is not") {
    formats::Image image = quarters(120, 90, 128);
    const auto feedOf = [&](const char* words) {
        return rig.open(write("photo.tif", fmt::format("{} {}", inVienna, words), image));
    };
    SECTION("alpha") {
        CHECK(isNear(colourNear(*feedOf(""), vienna, 13, 9, 9), {100, 100, 100, 128}));
    }
    SECTION("no-data") {
        std::fill(image.pixel(0, 60), image.pixel(119, 89), 0);
        const auto tileSource = feedOf("-b 1 -b 2 -b 3 -a_nodata 0");
        CHECK(colourNear(*tileSource, vienna, 13, -9, -9) == Colour{200, 0, 0, 255});
        CHECK(colourNear(*tileSource, vienna, 13, -9, 25) == Colour{});
    }
}

TEST_CASE_METHOD(Rasters, "grey, palettes and wide values become colours") {
    const auto feedOf = [&](const char* words) {
        return rig.open(write("photo.tif", fmt::format("{} {}", inVienna, words)));
    };
    CHECK(colourNear(*feedOf("-b 1 -colorinterp gray"), vienna, 13, -9, -9) == Colour{200, 200, 200, 255});
    requireQuarters(*feedOf("-b 1 -b 2 -b 3 -ot UInt16 -scale 0 255 0 4095"), vienna, 13, 4, 255);
    const auto heights = feedOf("-b 2 -ot Float32 -scale 0 200 -50 900");
    CHECK(colourNear(*heights, vienna, 13, -9, -9) == Colour{0, 0, 0, 255});
    CHECK(colourNear(*heights, vienna, 13, 9, -9) == Colour{255, 255, 255, 255});

    write("index.tif", "-b 1 -scale 0 200 0 1");
    const std::string palette = folder.write("palette.vrt", R"(<VRTDataset rasterXSize="120" rasterYSize="90">
        <SRS>EPSG:32633</SRS><GeoTransform>601400, 10, 0, 5340450, 0, -10</GeoTransform>
        <VRTRasterBand dataType="Byte" band="1"><ColorInterp>Palette</ColorInterp>
        <ColorTable><Entry c1="0" c2="0" c3="0" c4="0"/><Entry c1="9" c2="99" c3="199" c4="255"/></ColorTable>
        <SimpleSource><SourceFilename relativeToVRT="1">index.tif</SourceFilename></SimpleSource>
        </VRTRasterBand></VRTDataset>)");
    CHECK(colourNear(*rig.open(palette), vienna, 13, -9, -9) == Colour{9, 99, 199, 255});
    CHECK(colourNear(*rig.open(palette), vienna, 13, 9, -9) == Colour{});
}

TEST_CASE_METHOD(Rasters, "rasters may cross 180 degrees, cover the Earth or hold a pole") {
    const auto fiji = rig.open(write("fiji.tif", "-a_srs EPSG:4326 -a_ullr 178 -15 182 -19"));
    CHECK(fiji->info().bounds.widthDeg() == Approx(4).margin(0.1));
    requireQuarters(*fiji, {-17, 180}, 5, 4);
    requireQuarters(*rig.open(write("earth.tif", "-a_srs EPSG:4326 -a_ullr -180 90 180 -90")), {0, 0}, 0, 100);
    requireQuarters(*rig.open(write("pacific.tif", "-a_srs EPSG:4326 -a_ullr 0 90 360 -90")), {0, 180}, 0, 20);
    const auto arctic = rig.open(write("arctic.tif", "-a_srs EPSG:3995 -a_ullr -3e6 3e6 3e6 -3e6"));
    CHECK(colourNear(*arctic, {75, 135}, 0, 0, 0) == Colour{0, 200, 0, 255});
}

TEST_CASE_METHOD(Rasters, "a picture is placed by its sidecars, or refused for having no place") {
    const std::string path = folder.write("photo.png", pngOf(quarters(120, 90)));
    CHECK_THROWS_WITH(rig.open(path), Contains(path) && Contains("no place"));
    folder.write("photo.pgw", "10\n0\n0\n-10\n601405\n5340445\n");
    CHECK_THROWS_WITH(rig.open(path), Contains("no coordinate system"));
    CHECK_THROWS_WITH(rig.open(path + "#crs=EPSG:4326"), Contains("not on the Earth"));
    CHECK_THROWS_WITH(rig.open(path + "#crs=nonsense"), Contains("is not a known coordinate system"));
    requireQuarters(*rig.open(path + "#crs=EPSG:32633"), vienna, 13, 3);
    folder.write("photo.prj", "+proj=utm +zone=33 +datum=WGS84\r\n");
    requireQuarters(*rig.open(path), vienna, 13, 3);
    CHECK_THROWS_WITH(rig.open(folder.write("notes.tif", "words")), Contains("notes.tif") && Contains("GDAL reads"));
}

TEST_CASE_METHOD(Rasters, "a raster that is cut off is told") {
    const Bytes whole = openFile(write("whole.tif", fmt::format("{} -outsize 1200 900", inVienna)))->readAll();
    const auto tileSource = rig.open(folder.write("cut.tif", ByteSpan(whole).first(whole.size() / 2)));
    CHECK(rig.load(*tileSource, {geo::TileId::containing(geo::toMercator(vienna.latDeg, vienna.lonDeg), 12)}).empty());
    CHECK_THAT(tileSource->status().problem, Contains("cut.tif") && Contains("cannot be read"));
}

TEST_CASE_METHOD(Rasters, "a COG is read from a server in part, through the cache") {
    const std::string words =
        fmt::format("{} -outsize 2400 1800 -of COG -co COMPRESS=NONE -co BLOCKSIZE=128", inVienna);
    const std::string file(asText(openFile(write("cloud.tif", words))->readAll()));
    LoopbackServer server([&](const HttpRequest& request) { return serveFile(request, file); });
    const std::string url = server.url("/cloud.tif?key=hush");
    requireQuarters(*rig.open(url), vienna, 18, 3);
    CHECK(rig.network.stats().downloadedBytes < file.size() / 4);
    for (const HttpRequest& request : server.requests()) {
        CHECK(request.target == "/cloud.tif?key=hush");
        CHECK_THAT(request.header("user-agent"), Catch::StartsWith("geodrape/"));
    }

    server.forgetRequests();
    TileSourceRig offline({.cacheDir = folder.path("cache"), .offline = true});
    const glm::dvec2 middle = geo::toMercator(vienna.latDeg, vienna.lonDeg);
    CHECK(offline.loadOne(url, geo::TileId::containing(middle, 18)));
    CHECK_FALSE(offline.loadOne(url, geo::TileId::containing(middle, 16)));
    CHECK(server.requests().empty());
}

TEST_CASE_METHOD(Rasters, "offline, no file can lead GDAL to a server") {
    const LoopbackServer server([](const HttpRequest&) { return HttpAnswer{404}; });
    const std::string url = server.url("/photo.tif");
    const std::string service =
        folder.write("service.xml",
                     fmt::format(R"(<GDAL_WMS><Service name="TMS"><ServerUrl>{}?${{z}}</ServerUrl></Service><DataWindow>
            <UpperLeftX>0</UpperLeftX><UpperLeftY>9</UpperLeftY><LowerRightX>9</LowerRightX><LowerRightY>0</LowerRightY>
            <TileLevel>0</TileLevel><TileCountX>1</TileCountX><TileCountY>1</TileCountY></DataWindow></GDAL_WMS>)",
                                 url));
    TileSourceRig offline({.offline = true});
    for (const std::string& part : {url, "/vsicurl/" + url, "/vsicurl_streaming/" + url, "/vsicurl?url=" + url,
                                    "/vsizip//vsicurl/" + url + ".zip/a.tif", "NETCDF:\"" + url + "\":band", service}) {
        const std::string mosaic =
            folder.write("mosaic.vrt", fmt::format(R"(<VRTDataset rasterXSize="9" rasterYSize="9">
            <SRS>EPSG:4326</SRS><GeoTransform>0, 9, 0, 80, 0, -9</GeoTransform><VRTRasterBand dataType="Byte" band="1">
            <SimpleSource><SourceFilename>{}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>)",
                                                   part));
        const Arrivals arrivals = offline.load(*offline.open(mosaic), {geo::TileId{}});
        CAPTURE(part);
        CHECK((arrivals.empty() || !arrivals.begin()->second));
        REQUIRE(server.requests().empty());
    }
}

}  // namespace
}  // namespace geodrape::test
