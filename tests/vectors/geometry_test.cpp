#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <set>

#include "support/made_vectors.hpp"
#include "support/random.hpp"
#include "vectors/geometry/tessellator.hpp"
#include "vectors/render_tile_builder.hpp"
#include "vectors/style/draw_style.hpp"
#include "vectors/view/ground_perspective.hpp"
#include "vectors/view/track.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::vectors;
using namespace geodrape::test;

namespace {

double areaOf(std::span<const glm::dvec2> corners) {
    double sum = 0;
    for (size_t i = 0; i < corners.size(); i += 3) sum += std::abs(twiceSignedArea(corners.subspan(i, 3))) / 2;
    return sum;
}

bool isInside(std::span<const glm::dvec2> ring, const glm::dvec2& point) {
    std::vector<double> xs;
    addCrossings(ring, point.y, xs);
    return std::ranges::count_if(xs, [&](double x) { return x < point.x; }) % 2 == 1;
}

std::vector<StrokeVertex> stripOf(const Points& line) {
    std::vector<StrokeVertex> strip;
    addStroke(clipLine(line, Rect::unit(100)).at(0), {.longestSegment = 100}, strip);
    return strip;
}

constexpr TileId streetTile{15, 17000, 11000};

RenderTile renderTileOf(std::vector<FeatureTable> tables, const VectorStyle& style, TileId tile = streetTile) {
    Typesetter typesetter;
    return buildRenderTile(FeatureSet(streetTile, std::move(tables)), false, tile, style, typesetter);
}

DrawRole roleOf(const StrokeVertex& vertex) {
    return static_cast<DrawRole>(vertex.vertexStyle.drawStyle % static_cast<int>(DrawRole::Count));
}

}  // namespace

TEST_CASE("Triangles have the area that the even-odd rule gives") {
    const auto area = [](const std::vector<Ring>& rings) { return areaOf(tessellate(rings).value()); };
    CHECK(area({square(0, 4)}) == Approx(16));
    CHECK(area({square(0, 4), square(1, 2)}) == Approx(15));
    SECTION("holes that touch each other and the outer ring") {
        CHECK(area({square(0, 4), square(0, 1), square(1, 2), square(2, 4)}) == Approx(10));
    }
    SECTION("a bow tie, and a star that turns one way only") {
        CHECK(area({{{0, 0}, {2, 2}, {2, 0}, {0, 2}}}) == Approx(2));
        Ring star;
        for (int i = 0; i < 5; ++i) star.emplace_back(std::sin(toRadians(144 * i)), std::cos(toRadians(144 * i)));
        CHECK(area({star}) == Approx(0.7757).epsilon(1e-3));
    }
    SECTION("rings with no area") {
        CHECK(area({{{0, 0}, {1, 1}, {2, 2}}, {{1, 1}, {1, 1}, {1, 1}}}) == 0);
    }
}

TEST_CASE("Any rings, clipped or not, cover each point inside once and no other") {
    Random random(6);
    for (int round = 0; round < 300; ++round) {
        std::vector<Ring> rings(1 + random.below(3));
        // On a coarse grid, points coincide and edges overlap.
        const uint32_t grid = round % 2 == 0 ? 6 : 1000;
        for (Ring& ring : rings) {
            for (uint32_t left = 3 + random.below(12); left > 0; --left) {
                ring.push_back(glm::dvec2(random.below(grid), random.below(grid)) * (2.0 / grid) - 0.5);
            }
        }
        std::vector<Ring> clipped = rings;
        for (Ring& ring : clipped) ring = clipRing(ring, Rect::unit());
        const std::vector<glm::dvec2> corners = tessellate(clipped).value();
        for (int probe = 0; probe < 20; ++probe) {
            const glm::dvec2 point(random.between(0, 1), random.between(0, 1));
            int covers = 0;
            for (size_t i = 0; i < corners.size(); i += 3) covers += isInside(std::span(corners).subspan(i, 3), point);
            REQUIRE(covers ==
                    std::ranges::count_if(rings, [&](const Ring& ring) { return isInside(ring, point); }) % 2);
        }
    }
}

TEST_CASE("A ring with very many self-intersections is refused, and does not hold a worker up") {
    Random random(1);
    Ring scribble;
    for (int i = 0; i < 20000; ++i) scribble.emplace_back(random.between(0, 1), random.between(0, 1));
    CHECK_FALSE(tessellate(std::array{scribble}));
}

TEST_CASE("A clipped line keeps its distances, and a simplified one its course") {
    const std::vector<Path> pieces = clipLine(Points{{-1, 0.5}, {2, 0.5}, {2, 0.75}, {0.5, 0.75}}, Rect::unit());
    REQUIRE(pieces.size() == 2);
    CHECK(pieces[0].front().z == Approx(1));
    CHECK(pieces[1].front().z == Approx(4.25));

    Path wave;
    for (int i = 0; i <= 3000; ++i) wave.emplace_back(i / 3000.0, 0.1 * std::sin(i / 100.0), i);
    Path simple = wave;
    simplify(simple, 0.001);
    CHECK(simple.size() < 150);
    for (size_t i = 1; i < simple.size(); ++i) {
        for (auto at = static_cast<size_t>(simple[i - 1].z); at < static_cast<size_t>(simple[i].z); ++at) {
            REQUIRE(distanceToSegment(wave[at], simple[i - 1], simple[i]) <= 0.001);
        }
    }
}

TEST_CASE("A gentle bend is mitred, and a sharp one and the ends are round") {
    const auto atCorner = [](const std::vector<StrokeVertex>& strip, auto holds) {
        return std::ranges::count_if(strip,
                                     [&](const StrokeVertex& one) { return one.at == glm::vec2(1, 0) && holds(one); });
    };
    const auto isMitre = [](const StrokeVertex& one) { return one.arriving != one.leaving; };
    const auto isCap = [](const StrokeVertex& one) { return one.cap != 0; };

    const std::vector<StrokeVertex> gentle = stripOf({{0, 0}, {1, 0}, {2, 0.5}});
    CHECK(atCorner(gentle, isMitre) == 2);
    CHECK(atCorner(gentle, isCap) == 0);
    CHECK(gentle.front().cap == -1);
    CHECK(gentle.back().cap == 1);
    for (const glm::dvec2 end : {glm::dvec2(1, 1), glm::dvec2(0, 0.01), glm::dvec2(0, 0)}) {
        const std::vector<StrokeVertex> sharp = stripOf({{0, 0}, {1, 0}, {1, 0}, end});
        CHECK(atCorner(sharp, isMitre) == 0);
        CHECK(atCorner(sharp, isCap) >= 2);
    }
}

TEST_CASE("Each level has all of its casings under all of its roads") {
    FeatureTable roads =
        tableOf("transportation", Shape::Line, {{{0, 0.2}, {1, 0.2}}}, {{"class", "minor"}, {"brunnel", "bridge"}});
    addFeature(roads, Shape::Line, {{{0.5, 0}, {0.5, 1}}}, {{"class", "primary"}});
    addFeature(roads, Shape::Line, {{{0, 0.8}, {1, 0.8}}}, {{"class", "motorway"}, {"brunnel", "tunnel"}});
    addFeature(roads, Shape::Line, {{{0, 0.5}, {0.5, 0.5}}}, {{"class", "minor"}});
    std::vector<std::pair<DrawRole, float>> order;
    for (const StrokeVertex& vertex : renderTileOf({roads}, builtinStyle()).strokes) {
        const std::pair piece(roleOf(vertex), vertex.leaving.x == 0 ? -1 : vertex.at.y);
        if (order.empty() || order.back() != piece) order.push_back(piece);
    }
    using enum DrawRole;
    CHECK(order == std::vector<std::pair<DrawRole, float>>{{TunnelCasing, 0.8F},
                                                           {TunnelLine, 0.8F},
                                                           {Casing, 0.5F},
                                                           {Casing, -1},
                                                           {Line, 0.5F},
                                                           {Line, -1},
                                                           {Casing, 0.2F},
                                                           {Line, 0.2F}});
}

TEST_CASE("Render tiles past a tile's zoom share its area, and far ones leave small classes out") {
    const FeatureTable lake = tableOf("water", Shape::Area, {square(0.1, 0.7), square(0.4, 0.6)}, {{"class", "lake"}});
    double sum = 0;
    for (unsigned quadrant = 0; quadrant < 4; ++quadrant) {
        const RenderTile renderTile = renderTileOf({lake}, builtinStyle(), streetTile.child(quadrant));
        for (size_t i = RenderTile::backdropVertices; i < renderTile.fills.size(); i += 3) {
            sum +=
                std::abs(twiceSignedArea(clipRing(
                    {renderTile.fills[i].at, renderTile.fills[i + 1].at, renderTile.fills[i + 2].at}, Rect::unit()))) /
                8;
        }
    }
    CHECK(sum == Approx(0.32));

    const VectorStyle style = parseStyle(R"({"classes": [{"colour": "red", "within": 600}]})", "style");
    const FeatureTable path = tableOf("paths", Shape::Line, {{{0, 0}, {1, 1}}});
    CHECK(renderTileOf({path}, style).strokes.empty());
    CHECK_FALSE(renderTileOf({path}, style, streetTile.child(0).child(0)).strokes.empty());
}

TEST_CASE("However many features a render tile has, its size is bounded and they all show") {
    FeatureTable crowd;
    for (int i = 0; i < 300 * 300; ++i) {
        const glm::dvec2 at = glm::dvec2(i % 300, i / 300) / 600.0;
        addFeature(crowd, Shape::Area, {{at, at + glm::dvec2(0.002, 0), at + 0.002}});
    }
    const RenderTile renderTile = renderTileOf({crowd}, plainStyle(1));
    CHECK(renderTile.vertexBytes() < 3e6);
    std::vector<glm::dvec2> corners;
    for (size_t i = RenderTile::backdropVertices; i < renderTile.fills.size(); ++i)
        corners.emplace_back(renderTile.fills[i].at);
    CHECK(areaOf(corners) == Approx(0.25).margin(0.015));
}

TEST_CASE("Among dense features, small areas are rasterised and large ones keep their outline") {
    const auto renderTileWith = [](int count) {
        FeatureTable plots = tableOf("plots", Shape::Area, {square(0.7, 0.9)});
        for (int i = 0; i < count; ++i) {
            const glm::dvec2 at = (6.0 * glm::dvec2(i % 40, i / 40) + 1.6) / 256.0;
            addFeature(plots, Shape::Area, {{at, at + glm::dvec2(1.8 / 256, 0), at + 1.8 / 256}});
        }
        return renderTileOf({plots}, plainStyle(1));
    };
    const RenderTile crowd = renderTileWith(1600);
    CHECK(crowd.strokes.size() == renderTileWith(0).strokes.size());
    CHECK(renderTileWith(100).strokes.size() > 100 * 6);
    std::vector<glm::dvec2> corners;
    for (size_t i = RenderTile::backdropVertices; i < crowd.fills.size(); ++i) corners.emplace_back(crowd.fills[i].at);
    CHECK(areaOf(corners) == Approx(0.2 * 0.2 + 1600 * 9.0 / (256 * 256)));
}

TEST_CASE("A building has its height, and no wall where a render tile cuts it") {
    const FeatureTable house = tableOf("building", Shape::Area, {{{0.4, 0.1}, {0.6, 0.1}, {0.6, 0.2}, {0.4, 0.2}}},
                                       {{"render_height", "12.5"}});
    const RenderTile half = renderTileOf({house}, builtinStyle(), streetTile.child(0));
    REQUIRE(half.buildings.size() == 1);
    CHECK(half.buildings[0].bounds.centre().x == Approx(squareOf(streetTile).centre().x).epsilon(1e-12));
    CHECK(std::ranges::max(half.walls, {}, &BuildingVertex::heightDm).heightDm == 125);
    std::set<int> facings;
    for (const BuildingVertex& vertex : half.walls) {
        if (vertex.part != BuildingVertex::Roof) facings.insert(vertex.facing);
    }
    CHECK(facings == std::set{0, 128, 192});
}

TEST_CASE("The buffer holds all the ground that is seen, and the render tiles cover it") {
    Random random(3);
    for (int round = 0; round < 120; ++round) {
        // Somewhere between two heights, there is ground.
        const double reliefM = round % 2 == 0 ? 0 : random.logBetween(10, 4000);
        const Camera camera{{random.between(-75, 75), random.between(-180, 180), random.logBetween(2, 3e7)},
                            random.between(0, 360),
                            random.between(-90, 10),
                            random.between(20, 90)};
        const View view(camera, {640, 360});
        const DrapeSurfaces surfaces{.spanOver = [&](TileId) { return HeightSpan{0, reliefM}; }};
        const GroundInView ground = findGroundInView({view}, surfaces, 0);
        const GroundPerspective perspective = fitPerspective(ground, view, surfaces, 1, 1e6);
        CHECK(perspective.sizeTexels.x * perspective.sizeTexels.y < 1.1e6);
        for (int probe = 0; probe < 60; ++probe) {
            const glm::dvec3 ray = view.ray(
                glm::clamp(glm::dvec2(random.between(-99, 739), random.between(-99, 459)), {0, 0}, {640, 360}));
            const double heightM = random.between(0, std::min(reliefM, 0.9 * camera.eye.heightM));
            const std::optional<double> distanceM = distanceToEllipsoid(view.eye(), ray, heightM);
            if (!distanceM) continue;
            const Geodetic place = toGeodetic(view.eye() + ray * *distanceM);
            if (std::abs(place.latDeg) > 85) continue;
            const glm::dvec2 mercator = toMercator(place.latDeg, place.lonDeg);
            const glm::dvec2 offset(std::remainder(mercator.x - ground.foot.x, 1), mercator.y - ground.foot.y);
            INFO("round " << round << ", probe " << probe);
            REQUIRE(Rect::unit().owns(perspective.project(offset)));
            REQUIRE(std::ranges::any_of(ground.renderTiles, [&](const WrappedTile& renderTile) {
                return squareOf(renderTile.tile).owns(mercator);
            }));
        }
    }
}

TEST_CASE("Level ground gets a texel for each pixel, and the sky none") {
    const auto sizeAt = [](double pitchDeg) {
        const View view({{48, 16, 300}, 70, pitchDeg}, {1280, 720});
        return glm::dvec2(fitPerspective(findGroundInView({view}, {}, 0), view, {}, 1, 1e8).sizeTexels);
    };
    for (const double pitchDeg : {-90, -50, -25}) {
        CHECK(sizeAt(pitchDeg).x == Approx(1280).epsilon(0.06));
        CHECK(sizeAt(pitchDeg).y == Approx(720).epsilon(0.06));
    }
    CHECK(sizeAt(0).y == Approx(360).epsilon(0.08));
    CHECK(sizeAt(30).y == 0);
}

TEST_CASE("A track knows its length, and turns before a corner") {
    const double step = 1000 / equatorLengthM;
    const Track track(Points{{0.5, 0.5}, {0.5, 0.5}, {0.5 + step, 0.5}, {0.5 + step, 0.5 - step}});
    CHECK(track.lengthM() == Approx(2000));
    CHECK(track.placeAt(500).x == Approx(0.5 + step / 2).epsilon(1e-12));
    CHECK(track.headingDeg(100, 50) == Approx(90));
    CHECK(track.headingDeg(980, 50) == Approx(45).margin(20));
    CHECK(track.headingDeg(2000, 50) == Approx(0).margin(1e-6));
}

TEST_CASE("The line to follow is the longest, however it winds") {
    FeatureTable table = tableOf("tracks", Shape::Line, {{{0.5, 0.5}, {0.503, 0.5}}});
    addFeature(table, Shape::Line, {{{0.5, 0.5}, {0.502, 0.5}, {0.502, 0.501}, {0.5, 0.501}}});
    addFeature(table, Shape::Area, {square(0.4, 0.6)});
    const FeatureSet features({}, {table});
    CHECK(findLongestLine(features)->feature == 1);
}
