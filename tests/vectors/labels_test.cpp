#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <map>
#include <set>

#include "support/made_vectors.hpp"
#include "support/random.hpp"
#include "vectors/labels/distance_field.hpp"
#include "vectors/labels/label_finder.hpp"
#include "vectors/labels/label_layout.hpp"
#include "vectors/labels/label_placer.hpp"
#include "vectors/render_tile_builder.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::vectors;
using namespace geodrape::test;

namespace {

std::vector<const GlyphImage*> imagesOf(const ShapedText& text) {
    std::vector<const GlyphImage*> images;
    images.reserve(text.glyphs.size());
    for (const ShapedGlyph& glyph : text.glyphs) images.push_back(glyph.image);
    return images;
}

/// Labels at pixels of a view from above. The first class is the more important.
struct Board {
    void add(std::string_view text, const glm::dvec2& px, uint16_t labelClass = 0) {
        const glm::dvec3 ray = display.view.ray(px);
        const Geodetic place =
            toGeodetic(display.view.eye() + ray * distanceToEllipsoid(display.view.eye(), ray).value());
        layerLabels.labels.push_back(
            std::make_shared<Label>(Label{labelClass, 0, std::hash<std::string_view>()(text), typesetter.shape(text),
                                          nullptr, toMercator(place.latDeg, place.lonDeg)}));
    }
    /// The opacity of each label that is drawn, by its anchor's pixel.
    std::map<std::pair<long, long>, int> place(double seconds = 1) {
        std::map<std::pair<long, long>, int> shown;
        for (const Billboard& one : placer.place({&layerLabels, 1}, display, surfaces, seconds)) {
            const glm::dvec2 px =
                display.view.project(display.view.eye() + display.view.axes() * glm::dvec3(one.anchor));
            shown[{std::lround(px.x), std::lround(px.y)}] = one.colour[3];
        }
        return shown;
    }

    Typesetter typesetter;
    DisplayView display{{{{48, 16, 1000}}, {800, 600}}};
    DrapeSurfaces surfaces;
    LayerLabels layerLabels{1, std::make_shared<VectorStyle>(parseStyle(R"({"labels": [{}, {}]})", "style")), false, 1};
    LabelPlacer placer;
};

}  // namespace

TEST_CASE("Every script has glyphs of its own") {
    Typesetter typesetter;
    const GlyphImage* missing = typesetter.shape("\xF4\x8F\xBF\xBD").glyphs.at(0).image;
    for (const char* name : {"Delft", "Αθήνα", "Москва", "القاهرة", "ירושלים", "北京", "とうきょう", "서울"}) {
        INFO(name);
        const std::vector<const GlyphImage*> images = imagesOf(typesetter.shape(name));
        CHECK(images.size() >= 2);
        CHECK(std::ranges::count(images, missing) == 0);
    }
}

TEST_CASE("Capitals drop Greek accents, and leave Georgian as it is") {
    Typesetter typesetter;
    const auto inCapitals = [&](const char* text) { return imagesOf(typesetter.shape(text, {.inCapitals = true})); };
    CHECK(inCapitals("Ελλάδα") == imagesOf(typesetter.shape("ΕΛΛΑΔΑ")));
    CHECK(inCapitals("Sénégal") == imagesOf(typesetter.shape("SÉNÉGAL")));
    CHECK(inCapitals("საქართველო") == imagesOf(typesetter.shape("საქართველო")));
}

TEST_CASE("Arabic joins and runs from the right, with numbers in it from the left") {
    Typesetter typesetter;
    const auto alone = [&](const char* letter) { return typesetter.shape(letter).glyphs.at(0).image; };
    const std::vector<const GlyphImage*> joined = imagesOf(typesetter.shape("ببب"));
    CHECK(std::set(joined.begin(), joined.end()).size() == 3);
    CHECK(std::ranges::count(joined, alone("ب")) == 0);

    const std::vector<const GlyphImage*> mixed = imagesOf(typesetter.shape("A در 12"));
    CHECK(mixed == std::vector{alone("A"), alone("1"), alone("2"), alone("ر"), alone("د")});
}

TEST_CASE("Text is broken into lines, cut short, and never taken for anything else") {
    Typesetter typesetter;
    CHECK(typesetter.shape("Nieuwe Kerk van Delft", {12}).sizeEm.y == Approx(2.4));
    CHECK(typesetter.shape(std::string(5000, 'x')).glyphs.size() == Typesetter::longestText);
    CHECK(typesetter.shape("%s\n\xFF").glyphs.size() == 3);
    CHECK(typesetter.shape("  ").glyphs.empty());
    CHECK(imagesOf(typesetter.shape("éж", {0, true})) == imagesOf(typesetter.shape("ÉЖ")));
}

TEST_CASE("A distance field draws its outline's area") {
    const GlyphImage frame = makeDistanceField(
        std::array{Ring(square(-0.4, 0.4)), Ring{{-0.2, -0.2}, {-0.2, 0.2}, {0.2, 0.2}, {0.2, -0.2}}});
    const TextBitmap bitmap = rasterise({{{&frame, {0, 0}, 1}}, {1, 1}}, 50);
    CHECK(std::accumulate(bitmap.coverage.begin(), bitmap.coverage.end(), 0.0) / 255 ==
          Approx(0.48 * 2500).epsilon(0.02));
}

TEST_CASE("Text follows its line and is never upside down") {
    Typesetter typesetter;
    const ShapedText text = typesetter.shape("Oude Delft");
    for (int degrees = 0; degrees < 360; degrees += 5) {
        const glm::dvec2 way(std::cos(toRadians(degrees)), std::sin(toRadians(degrees)));
        const LabelLayout layout = layOutAlong(text, 12, Points{-100.0 * way, {0, 0}, 100.0 * way}, 1).value();
        for (const PlacedGlyph& glyph : layout.glyphs) {
            REQUIRE(glyph.direction.x > -0.05);
            REQUIRE(std::abs(glm::dot(glm::dvec2(glyph.direction), way)) == Approx(1));
        }
        REQUIRE(glm::dot(layout.glyphs.back().penPx - layout.glyphs[0].penPx, layout.glyphs[0].direction) > 40);
    }
    CHECK_FALSE(layOutAlong(text, 12, Points{{-20, 0}, {0, 0}, {100, 0}}, 1));
    CHECK_FALSE(layOutAlong(text, 12, Points{{-100, 0}, {0, 0}, {-100, 30}}, 1));
}

TEST_CASE("The pieces of a street are joined, whichever way they run") {
    const std::vector<Ring> joined =
        joinLines({{{1, 0}, {2, 0}}, {{3, 0}, {2, 0}}, {{0, 0}, {1, 0}}, {{5, 5}, {6, 6}}});
    REQUIRE(joined.size() == 2);
    CHECK(joined[0].size() == 4);
}

TEST_CASE("No label covers another") {
    Board board;
    Random random(2);
    for (int i = 0; i < 500; ++i) board.add(fmt::format("Place {:03}", i), {random.below(800), random.below(600)});
    const auto shown = board.place();
    CHECK(shown.size() > 60);
    const glm::vec2 sizePx = board.typesetter.shape("Place 000").sizeEm * 12.0F;
    for (auto one = shown.begin(); one != shown.end(); ++one) {
        for (auto other = shown.begin(); other != one; ++other) {
            REQUIRE((std::abs(one->first.first - other->first.first) > sizePx.x ||
                     std::abs(one->first.second - other->first.second) > sizePx.y));
        }
    }
}

TEST_CASE("A label fades in, and fades out for a more important one") {
    Board board;
    board.add("Village", {400, 300}, 1);
    CHECK(board.place(0.1) == decltype(board.place()){{{400, 300}, 102}});
    CHECK(board.placer.isFading());
    CHECK(board.place().at({400, 300}) == 255);
    CHECK_FALSE(board.placer.isFading());

    board.add("City", {410, 303});
    CHECK(board.place(0.1) == decltype(board.place()){{{400, 300}, 153}, {{410, 303}, 102}});
    CHECK(board.place() == decltype(board.place()){{{410, 303}, 255}});
}

TEST_CASE("A name is not repeated near by, and stays put when its render tile is replaced") {
    Board board;
    board.add("Long Street", {100, 300});
    CHECK(board.place().size() == 1);
    board.layerLabels.labels.clear();
    board.add("Long Street", {250, 300});
    board.add("Long Street", {700, 300});
    CHECK(board.place() == decltype(board.place()){{{100, 300}, 255}, {{700, 300}, 255}});
}

TEST_CASE("A hill hides the label behind it") {
    Board board;
    board.display.view = View({{48, 16, 300}, 0, -10}, {800, 600});
    board.add("Behind", {400, 300});
    CHECK(board.place().size() == 1);
    board.surfaces.groundM = [](const glm::dvec2& place) {
        return std::abs(mercatorLatDeg(place.y) - 48.007) < 0.003 ? 250 : 0;
    };
    CHECK(board.place().empty());
}

TEST_CASE("A point on the border of two render tiles is the label of one") {
    const TileId tile{10, 500, 300};
    const FeatureSet features(
        tile, {tableOf("place", Shape::Point, {{{0.5, 0.5}}}, {{"class", "town"}, {"name", "Middle"}})});
    Typesetter typesetter;
    size_t count = 0;
    for (unsigned quadrant = 0; quadrant < 4; ++quadrant) {
        count += buildRenderTile(features, false, tile.child(quadrant), builtinStyle(), typesetter).labels.size();
    }
    CHECK(count == 1);
}

TEST_CASE("Two points of one name are one label in tiles, and two in a file") {
    FeatureTable wells = tableOf("wells", Shape::Point, {{{0.4, 0.5}}}, {{"name", "dry"}});
    addFeature(wells, Shape::Point, {{{0.5, 0.5}}}, {{"name", "dry"}});
    const TileId tile{10, 500, 300};
    Typesetter typesetter;
    for (const bool isFile : {false, true}) {
        const auto labels = buildRenderTile(FeatureSet(tile, {wells}), isFile, tile, plainStyle(1), typesetter).labels;
        REQUIRE(labels.size() == 2);
        CHECK((labels[0]->textHash != labels[1]->textHash) == isFile);
    }
}

TEST_CASE("A label knows whether its point is drawn as a dot, which it must not cover") {
    const TileId tile{10, 500, 300};
    const FeatureSet towns(tile,
                           {tableOf("place", Shape::Point, {{{0.5, 0.5}}}, {{"class", "town"}, {"name", "Ede"}})});
    Typesetter typesetter;
    CHECK(buildRenderTile(towns, true, tile, parseStyle(R"({"labels": [{}]})", ""), typesetter).labels.at(0)->hasDot);
    CHECK_FALSE(buildRenderTile(towns, false, tile, builtinStyle(), typesetter).labels.at(0)->hasDot);
}
