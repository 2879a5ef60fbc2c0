#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <set>

#include "support/random_views.hpp"
#include "tiles/tile_selector.hpp"
#include "tiles/zoom_rule.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::tiles;

namespace {

/// The tile that the shader starts from for a place.
TileId tileAskedFor(const SelectionInput& input, const Geodetic& place, double leastSlant, double shortfall = 0) {
    const double zoom = zoomAt(input.view, place, leastSlant, input.texelPx) - shortfall - 1e-9;
    return TileId::containing(toMercator(place.latDeg, place.lonDeg),
                              std::clamp(static_cast<int>(std::ceil(zoom)), 0, finestZoom));
}

/// The fewest columns, going round the world, that hold all of these.
uint32_t wrappedSpan(const std::set<uint32_t>& columns, uint32_t across) {
    uint32_t widestGap = *columns.begin() + across - *columns.rbegin();
    for (auto at = columns.begin(); std::next(at) != columns.end(); ++at)
        widestGap = std::max(widestGap, *std::next(at) - *at);
    return across - widestGap + 1;
}

}  // namespace

TEST_CASE("every pixel of the globe finds the tile that it asks for") {
    test::Random random(1);
    for (int round = 0; round < 300; ++round) {
        const SelectionInput input{test::randomView(random, {1280, 720})};
        const std::vector<TileId> tiles = selectTiles(input).tiles;
        const std::set<TileId> selected(tiles.begin(), tiles.end());
        CAPTURE(round);
        REQUIRE(tiles.size() < 500);
        for (int i = 0; i < 60; ++i) {
            const auto ground = test::groundAt(input.view, test::randomPixel(random, input.view));
            if (!ground) continue;
            const Geodetic place = toGeodetic(*ground);
            // Beyond the map's edge, more than 16 tiles meet at the pole.
            if (std::abs(place.latDeg) < 85) REQUIRE(selected.contains(tileAskedFor(input, place, leastGlobeSlant)));
        }
    }
}

TEST_CASE("every zoom fits a 16x16 window, and every tile follows its parent") {
    test::Random random(2);
    for (int round = 0; round < 40; ++round) {
        // So fine that the windows overflow.
        const SelectionInput input{.view = test::randomView(random, {3840, 2160}), .texelPx = random.between(0.5, 1.5)};
        std::set<TileId> seen;
        std::array<std::set<uint32_t>, finestZoom + 1> columns;
        std::array<std::set<uint32_t>, finestZoom + 1> rows;
        bool orderly = true;
        for (const TileId& tile : selectTiles(input).tiles) {
            orderly &= tile.x < tile.tilesAcross() && tile.y < tile.tilesAcross();
            orderly &= (tile.zoom == 0 || seen.contains(tile.parent())) && seen.insert(tile).second;
            columns.at(tile.zoom).insert(tile.x);
            rows.at(tile.zoom).insert(tile.y);
        }
        CAPTURE(round);
        REQUIRE(orderly);
        REQUIRE(seen.contains({}));
        for (int zoom = 0; zoom <= finestZoom && !rows[zoom].empty(); ++zoom) {
            REQUIRE(wrappedSpan(columns[zoom], 1U << zoom) <= windowTiles);
            REQUIRE(*rows[zoom].rbegin() - *rows[zoom].begin() < windowTiles);
        }
    }
}

TEST_CASE("a file high above the sea gets tiles for its own height, and none beside it") {
    test::Random random(3);
    for (int round = 0; round < 100; ++round) {
        const Geodetic centre{random.between(-80, 80), round % 5 == 0 ? 180 : random.between(-180, 180),
                              random.between(-400, 5000)};
        const double sizeM = random.logBetween(5, 5000);
        const OrientedBox solid{toEcef(centre), enuAxes(centre), {sizeM, sizeM, sizeM / 20}};
        const View view(
            Camera::lookingAt(centre, sizeM * random.between(1.5, 6), random.between(0, 360), random.between(-90, 10)),
            {1280, 720});
        const SelectionInput input{view, false, {GeoVolume::around(solid)}};
        const std::vector<TileId> tiles = selectTiles(input).tiles;
        CAPTURE(round);
        REQUIRE(std::ranges::all_of(tiles, [&](const TileId& tile) { return tile.overlaps(input.surfaces[0].box); }));
        for (int i = 0; i < 30; ++i) {
            const glm::dvec3 share(random.between(-1, 1), random.between(-1, 1), random.between(-1, 1));
            const glm::dvec3 point = solid.centre + solid.axes * (solid.halfSize * share);
            if (view.frustumIntersects({point}))
                REQUIRE(std::ranges::count(tiles, tileAskedFor(input, toGeodetic(point), leastFileSlant)) == 1);
        }
    }
}

TEST_CASE("short of slots, the whole view gets coarser by the same amount") {
    test::Random random(4);
    int shortViews = 0;
    for (int round = 0; round < 100; ++round) {
        const SelectionInput input{.view = test::randomView(random, {1280, 720}), .maxSlots = 1 + random.below(60)};
        const TileSelection selection = selectTiles(input);
        CAPTURE(round);
        REQUIRE(selection.slots <= input.maxSlots);
        shortViews += selection.zoomShortfall > 0 ? 1 : 0;
        for (int i = 0; i < 30; ++i) {
            const auto ground = test::groundAt(input.view, test::randomPixel(random, input.view));
            if (!ground || std::abs(toGeodetic(*ground).latDeg) > 85) continue;
            const TileId asked = tileAskedFor(input, toGeodetic(*ground), leastGlobeSlant, selection.zoomShortfall);
            REQUIRE(std::ranges::count(selection.tiles, asked) == 1);
        }
    }
    CHECK(shortViews > 50);
}

TEST_CASE("the walk goes only where some map has tiles") {
    const MapCoverage world{0, 3};
    const MapCoverage town{12, 17, {16.36, 48.19, 16.38, 48.21}};
    const TileSelection selection = selectTiles({.view = {{{48.2, 16.37, 300}}, {1280, 720}}, .maps = {world, town}});
    size_t slots = 0;
    for (const TileId& tile : selection.tiles) {
        CHECK((world.has(tile) || town.leadsTo(tile)));
        slots += world.has(tile) || town.has(tile) ? 1 : 0;
    }
    CHECK(selection.tiles.back().zoom == 17);
    CHECK(selection.slots == slots);
    CHECK(selectTiles({.view = {{{48.2, 16.37, 300}}, {1280, 720}}, .globe = false}).tiles.empty());
}
