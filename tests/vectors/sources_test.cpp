#include <catch2/catch.hpp>
#include <filesystem>

#include "formats/tiles/compression.hpp"
#include "net/network.hpp"
#include "support/eventually.hpp"
#include "support/loopback_server.hpp"
#include "support/made_vectors.hpp"
#include "support/scratch_folder.hpp"
#include "vectors/feature_picking.hpp"
#include "vectors/style/classifier.hpp"
#include "vectors/tile_compiler.hpp"
#include "vectors/vector_stream.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::net;
using namespace geodrape::formats;
using namespace geodrape::tiles;
using namespace geodrape::vectors;
using namespace geodrape::test;
using Catch::Contains;

namespace {

constexpr Geodetic delft{52.012, 4.366, 0};

Bytes lakeTile() {
    return writeMvt(std::array{tableOf("water", Shape::Area, {square(0.1, 0.9)}, {{"class", "lake"}})});
}

struct Rig {
    OpenedVectors open(const std::string& source, const std::string& crs = "") {
        return openVectors(source, crs, network, progress);
    }
    std::shared_ptr<const VectorSource> file(std::string_view name, std::string_view content,
                                             const std::string& crs = "") {
        return open(folder.write(name, content), crs).source;
    }
    /// Waits until the stream has loaded everything.
    std::vector<PlacedRenderTile> renderTiles(const std::string& source, const std::vector<WrappedTile>& wanted,
                                              size_t mostBytes = SIZE_MAX) {
        const OpenedVectors opened = open(source);
        VectorStream stream(opened.source, std::make_shared<Typesetter>(), {jobs, network, [] {}});
        std::vector<PlacedRenderTile> placed;
        REQUIRE(eventually([&] {
            placed = stream.update(wanted, opened.style, mostBytes);
            return !stream.status().busy;
        }));
        status = stream.status();
        return placed;
    }

    ScratchFolder folder;
    Network network{{.cacheDir = folder.path("cache")}};
    JobPool jobs{1};
    Progress progress;
    VectorStreamStatus status;
};

bool hasWater(const PlacedRenderTile& placed) {
    return placed.renderTile->fills.size() > RenderTile::backdropVertices;
}

std::string_view attributeOf(const FeatureTable& table, std::string_view key, size_t feature = 0) {
    return table.attribute(feature, table.findKey(key));
}

}  // namespace

TEST_CASE("A vector tile is read as it was written") {
    FeatureTable table = tableOf("things", Shape::Area, {square(0, 0.5), square(0.125, 0.25)}, {{"name", "Αθήνα"}});
    table.addAttribute("id", "-9007199254740993", ValueKind::Number);
    table.addAttribute("width", "2.5", ValueKind::Number);
    table.addAttribute("open", "true", ValueKind::Boolean);
    addFeature(table, Shape::Line, {{{-0.25, 0}, {1, 1.25}}},
               {{"name",
                 "Stra\xDF"
                 "e"}});
    for (const Bytes& bytes : {writeMvt({&table, 1}), compressGzip(writeMvt({&table, 1}, 512))}) {
        const FeatureTable read = readMvt(bytes, "tile").layers.at(0);
        REQUIRE(read.size() == 2);
        CHECK(read.parts(0)[1].isHole);
        CHECK(twiceSignedArea(read.points(read.parts(0)[0])) == 0.5);
        CHECK(read.points(read.parts(1)[0])[1] == glm::dvec2(1, 1.25));
        CHECK(attributeOf(read, "name") == "Αθήνα");
        CHECK(attributeOf(read, "name", 1) == "Straße");
        CHECK(attributeOf(read, "id", 1) == "-9007199254740993");
        CHECK(attributeOf(read, "width", 1) == "2.5");
        CHECK(attributeOf(read, "open", 1) == "true");
    }
}

TEST_CASE("The specification's bytes are read, and a broken feature is skipped") {
    // Two points at (25, 17), and between them one whose MoveTo has lost its y.
    const Bytes bytes{0x1A, 31,   0x78, 2,    0x0A, 1, 'a', 0x12, 7, 0x18, 1, 0x22, 3, 9, 50, 34, 0x12,
                      6,    0x18, 1,    0x22, 2,    9, 50,  0x12, 7, 0x18, 1, 0x22, 3, 9, 50, 34};
    const VectorTile tile = readMvt(bytes, "tile");
    const FeatureTable& table = tile.layers.at(0);
    CHECK(tile.brokenFeatures == 1);
    REQUIRE(table.size() == 2);
    CHECK(table.points(table.parts(1)[0])[0] * 4096.0 == glm::dvec2(25, 17));
    CHECK(readMvt({}, "tile").layers.empty());
    CHECK_THROWS_WITH(readMvt(std::span(bytes).first(20), "tile"), Contains("tile: it is cut off"));
    CHECK_THROWS_AS(readMvt(asBytes("<html>Not found</html>"), "tile"), InputError);
}

TEST_CASE("An empty tile is empty, a missing one is its parent, and broken ones are counted once") {
    Rig rig;
    rig.folder.write("tiles/0/0/0.pbf", lakeTile());
    rig.folder.write("tiles/1/0/0.pbf", "");
    rig.folder.write("tiles/1/1/0.pbf", "not a tile");
    rig.folder.write("tiles/1/1/1.pbf", "\x1F\x8B nor this");
    CHECK(looksLikeVectors(rig.folder.path("tiles")));
    const auto placed = rig.renderTiles(rig.folder.path("tiles"),
                                        {{{1, 0, 0}}, {{1, 0, 1}}, {{1, 1, 0}}, {{1, 1, 1}}, {{9, 100, 300}}});
    REQUIRE(placed.size() == 5);
    CHECK_FALSE(hasWater(placed[0]));
    CHECK(std::all_of(placed.begin() + 1, placed.end(), hasWater));
    CHECK_THAT(rig.status.warning, Catch::StartsWith("tiles: 2 broken tiles were skipped (1/1/"));
    CHECK(rig.status.problem.empty());
}

TEST_CASE("A stream keeps spare render tiles only within its budget") {
    Rig rig;
    rig.folder.write("tiles/0/0/0.pbf", lakeTile());
    const OpenedVectors opened = rig.open(rig.folder.path("tiles"));
    JobPool atOnce(0);
    VectorStream stream(opened.source, std::make_shared<Typesetter>(), {atOnce, rig.network, [] {}});
    for (uint32_t x = 0; x < 60; ++x) {
        for (int round = 0; round < 3; ++round)
            stream.update(std::array{WrappedTile{{6, x, 30}}}, opened.style, 10'000);
        REQUIRE(stream.status().bytes <= 10'000);
    }
    CHECK(stream.status().bytes > stream.status().neededBytes);
    // Until a render tile has been built, its parent stands in for it.
    const auto placed = stream.update(std::array{WrappedTile{{7, 118, 60}}}, opened.style, 10'000);
    REQUIRE(placed.size() == 1);
    CHECK(placed[0].renderTile->tile == TileId{6, 59, 30});
}

TEST_CASE("Files open in any coordinate system and encoding") {
    Rig rig;
    const auto isInDelft = [](const std::shared_ptr<const VectorSource>& source) {
        return std::abs(source->focus.middle().latDeg - 52.0117) < 2e-3 &&
               std::abs(source->focus.middle().lonDeg - 4.3667) < 2e-3;
    };
    const std::string grid = R"("geometry": {"type": "Point", "coordinates": [84930, 447540]}}]})";
    CHECK(isInDelft(rig.file("named.geojson",
                             R"({"type": "FeatureCollection", "crs": {"type": "name", "properties":
        {"name": "urn:ogc:def:crs:EPSG::28992"}}, "features": [{"type": "Feature", )" +
                                 grid,
                             "EPSG:32633")));
    const std::string unnamed = R"({"type": "FeatureCollection", "features": [{"type": "Feature", )" + grid;
    CHECK(isInDelft(rig.file("unnamed.geojson", unnamed, "EPSG:28992")));
    CHECK_THROWS_WITH(rig.file("unnamed.geojson", unnamed), Contains("unnamed.geojson") && Contains("--crs"));
    const std::string drawing =
        "0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n8\nwells\n10\n84930\n20\n447540\n40\n5\n0\nENDSEC\n0\nEOF\n";
    CHECK(isInDelft(rig.file("plan.dxf", drawing, "EPSG:28992")));

    const std::string latin = geoJson({geoJsonFeature(delft, Shape::Point, {{{0, 0}}}, "\"name\": \"Caf\xE9\"")});
    std::string wide = "\xFF\xFE";
    for (const char letter : latin) wide += {letter, 0};
    const std::string track =
        "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?><gpx version=\"1.1\"><trk><name>Caf\xE9</name><trkseg>"
        "<trkpt lat=\"52\" lon=\"4\"/><trkpt lat=\"52.1\" lon=\"4\"/></trkseg></trk></gpx>";
    for (const auto& source :
         {rig.file("latin.geojson", latin), rig.file("wide.JSON", wide), rig.file("track.gpx", track)}) {
        REQUIRE(source->file->entries().size() == 1);
        CHECK(attributeOf(source->file->tables()[0], "name") == "Café");
    }
    CHECK(looksLikeVectors(rig.folder.path("wide.JSON")));
}

TEST_CASE("A declared encoding is heeded, and a guessed one is told") {
    Rig rig;
    const auto track = [](const std::string& encoding) {
        return "<?xml version='1.0' encoding='" + encoding +
               "'?><gpx version='1.1'><wpt lat='40' lon='116'><name>\xB1\xB1\xBE\xA9</name></wpt></gpx>";
    };
    const auto declared = rig.file("gbk.gpx", track("GBK"));
    CHECK(attributeOf(declared->file->tables()[0], "name") == "北京");
    CHECK(declared->warnings.empty());
    CHECK_THROWS_WITH(rig.file("odd.gpx", track("runes")), Contains("odd.gpx") && Contains("runes"));

    const std::string table = "name\tlat\tlon\nCaf\xE9\t52\t4\n";
    std::string wide = "\xFF\xFE";
    for (const char letter : table) wide += {letter, 0};
    CHECK(attributeOf(rig.file("wide.csv", wide, "EPSG:4326")->file->tables()[0], "name") == "Café");
    CHECK_THAT(rig.file("latin.csv", table, "EPSG:4326")->warnings.at(0), Contains("Windows-1252"));
}

TEST_CASE("A table's rows with no place are counted, and a table with none says what it needs") {
    Rig rig;
    const auto source = rig.file("wells.csv", "lat,lon\n52,4\nn/a,4\n,\n53,5\n", "EPSG:4326");
    CHECK(source->file->entries().size() == 2);
    CHECK_THAT(source->warnings.at(0), Contains("2 broken features"));
    CHECK_THROWS_WITH(rig.file("list.csv", "name,depth\nA,4\n"), Contains("list.csv") && Contains("lat and lon"));
}

TEST_CASE("A file's broken features are counted, and a useless file is named") {
    Rig rig;
    const auto source = rig.file(
        "mixed.geojson",
        geoJson({geoJsonFeature(delft, Shape::Line, {{{0, 0}, {9, 9}}}), geoJsonFeature(delft, Shape::Line, {{{0, 0}}}),
                 R"({"type": "Feature", "geometry": {"type": "Point", "coordinates": [4, 152]}})"}));
    CHECK(source->file->entries().size() == 1);
    CHECK_THAT(source->warnings.at(0), Contains("mixed.geojson: 2 broken features were skipped"));
    CHECK_THROWS_WITH(rig.file("empty.kml", ""), Contains("empty.kml: the file is empty"));
    CHECK_THROWS_WITH(rig.file("none.geojson", geoJson({})), Contains("none.geojson: it holds no points"));
    CHECK_THROWS_WITH(rig.file("noise.shp", "noise"), Contains("noise.shp"));
    CHECK_THROWS_WITH(rig.open(rig.folder.write("one.pbf", lakeTile())), Contains("does not say where it lies"));
}

TEST_CASE("A line over 180 degrees goes the short way") {
    Rig rig;
    const auto source =
        rig.file("pacific.geojson", R"({"type": "LineString", "coordinates": [[179, 10], [-179, 11]]})");
    CHECK(source->focus.widthDeg() == Approx(2));
    for (const double lonDeg : {179.9, -179.9, 0.0}) {
        const TileId tile = TileId::containing(toMercator(10.5, lonDeg), 8);
        CHECK(source->file->find(tile, Rect::unit(), true).size() == (lonDeg == 0 ? 0 : 1));
    }
}

TEST_CASE("A style's mistakes are named") {
    const auto parse = [](const char* json) { return parseStyle(json, "my.json"); };
    CHECK_THROWS_WITH(parse(R"({"classes": [{"colour": "#12"}]})"),
                      Contains("my.json: classes[0].colour must be a colour"));
    CHECK_THROWS_WITH(parse(R"({"classes": [{"fill": "red", "widht": 2}]})"),
                      Contains("classes[0].widht must be named one of"));
    CHECK_THROWS_WITH(parse(R"({"classes": [{"fill": "red", "width": {"far": 2}}]})"),
                      Contains("a distance in metres"));
    CHECK_THROWS_WITH(parse(R"({"version": 2})"), Contains("newer geodrape"));
    CHECK_THROWS_WITH(parse("{\n\"classes\": [,]}"), Contains("line 2"));
    const SizeRamp width =
        parse(R"({"classes": [{"colour": "red", "width": {"100": 8, "10000": 2}}]})").classes[0].width;
    CHECK(width.at(1) == 8);
    CHECK(width.at(1000) == Approx(4));
    CHECK(width.at(1e6) == Approx(2));
}

TEST_CASE("The built-in style knows three schemas, and draws other layers plainly") {
    const VectorStyle style = builtinStyle();
    const auto classOf = [&](const char* layer, const Attributes& attributes) {
        const std::array tables{tableOf(layer, Shape::Line, {{{0, 0}, {1, 1}}}, attributes)};
        return makeClassifiers(style, tables, findBackdrop(style, tables).has_value())[0].classOf(0).value();
    };
    const uint16_t motorway = classOf("transportation", {{"class", "motorway"}});
    CHECK_FALSE(style.classes[motorway].selector.isPlain);
    CHECK(classOf("streets", {{"kind", "motorway"}}) == motorway);
    CHECK(classOf("roads", {{"kind", "highway"}, {"kind_detail", "motorway"}}) == motorway);
    CHECK(style.classes[classOf("streets", {{"kind", "rail"}})].dashesPx);
    CHECK(style.classes[classOf("pipes", {})].selector.isPlain);
    CHECK(style.classes[classOf("roads", {{"owner", "us"}})].selector.isPlain);
}

TEST_CASE("An ignored layer is neither drawn nor labelled, even by a class that takes every layer") {
    const VectorStyle style = parseStyle(R"({"ignore": "draft", "classes": [{"colour": "red"}], "labels": [{}]})", "");
    for (const std::string layer : {"draft", "final"}) {
        const FeatureTable table = tableOf(layer, Shape::Line, {{{0, 0}, {1, 1}}}, {{"name", "Dyke"}});
        const Classifier classifier(style, table, true);
        CHECK(classifier.classOf(0).has_value() == (layer == "final"));
        CHECK(classifier.labelClassOf(0).has_value() == (layer == "final"));
    }
}

TEST_CASE("A click finds the point before the line before the area, and misses a hole") {
    FeatureTable table = tableOf("all", Shape::Area, {square(0.1, 0.9), square(0.6, 0.8)});
    addFeature(table, Shape::Line, {{{0, 0.3}, {1, 0.3}}});
    addFeature(table, Shape::Point, {{{0.3, 0.3}}});
    const FeatureSet features({}, {table});
    const auto pick = [&](double x, double y) {
        const FeatureSet::Entry* entry = pickFeature(features, plainStyle(1), {x, y}, 0.001, 1000);
        return entry == nullptr ? -1 : static_cast<int>(entry->feature);
    };
    CHECK(pick(0.302, 0.301) == 2);
    CHECK(pick(0.5, 0.303) == 1);
    CHECK(pick(0.5, 0.32) == 0);
    CHECK(pick(0.7, 0.7) == -1);
}

TEST_CASE("Compiled tiles hold a file's area and attributes at every zoom") {
    Rig rig;
    const auto source =
        rig.file("plots.geojson", geoJson({geoJsonFeature(delft, Shape::Area, {square(-900, 900), square(-100, 400)},
                                                          R"("name": "北京", "height": 7.5)")}));
    const FeatureTable& plots = source->file->tables()[0];
    const double whole = std::abs(twiceSignedArea(plots.points(plots.parts(0)[0]))) -
                         std::abs(twiceSignedArea(plots.points(plots.parts(0)[1])));
    const std::string path = rig.folder.path("plots.pmtiles");
    CHECK(compileVectors({&source, 1}, path, 16, rig.progress).tiles > 40);
    CHECK(looksLikeVectors(path));
    const TileSet set = rig.open(path).source->tiles.value();
    CHECK(set.facts.maxZoom == 16);
    for (const int zoom : {12, 16}) {
        double sum = 0;
        const TileId middle = TileId::containing(toMercator(delft.latDeg, delft.lonDeg), zoom);
        for (uint32_t i = 0; i < 81; ++i) {
            for (const FeatureTable& table :
                 readMvt(set.read({zoom, middle.x - 4 + i % 9, middle.y - 4 + i / 9}), "tile").layers) {
                CHECK(attributeOf(table, "name") == "北京");
                for (const FeatureTable::Part& part : table.parts(0)) {
                    sum +=
                        twiceSignedArea(clipRing({table.points(part).begin(), table.points(part).end()}, Rect::unit()));
                }
            }
        }
        CHECK(std::ldexp(sum, -2 * zoom) == Approx(whole).epsilon(0.005).scale(0));
    }
    CHECK_FALSE(set.read({}).empty());
    const auto world =
        rig.file("world.geojson", R"({"type": "Polygon", "coordinates": [[[0, 0], [90, 0], [90, 60], [0, 0]]]})");
    CHECK_THROWS_WITH(compileVectors({&world, 1}, rig.folder.path("world.pmtiles"), 18, rig.progress),
                      Contains("the limit is"));
    CHECK_FALSE(std::filesystem::exists(rig.folder.path("world.pmtiles")));
}
