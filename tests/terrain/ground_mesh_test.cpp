#include "terrain/mesh/ground_mesh.hpp"

#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <map>

#include "base/bytes.hpp"
#include "support/random_views.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::terrain;

namespace {

using Shape = std::function<double(const glm::dvec3& up, int level)>;

/// Each level has heights of its own, as blocks from different zooms do, so that neighbours disagree on their edges.
double roughTerrain(const glm::dvec3& up, int level) {
    const double waves = std::ldexp(0.05, level);
    return 1000 * up.z +
           std::min(0.4 * cellM(level), 2000.0) * std::sin(waves * up.x + level) * std::cos(waves * (up.y + 2 * up.z));
}

/// Provides height blocks, which the test loads in any order.
struct FakeProvider {
    Shape shape;
    double pixelM = 0.01;
    std::map<uint64_t, std::shared_ptr<const HeightBlock>> blocks;

    void load(const HeightBlockId& id) {
        if (blocks.contains(id.key())) return;
        auto block = std::make_shared<HeightBlock>(HeightBlock{id, {INFINITY, -INFINITY}});
        for (const glm::dvec3& up : upsOver(id.facePoint({0, 0}), id.level, HeightBlock::side)) {
            block->heightsM.push_back(static_cast<float>(shape(up, id.level)));
            block->range.include({block->heightsM.back(), block->heightsM.back()});
        }
        blocks[id.key()] = block;
    }
    GroundSelection selectFor(const GroundLodRequest& request) const {
        return selectGround(request, {[this](const HeightBlockId&) { return pixelM; },
                                      [this](const HeightBlockId& id) {
                                          return blocks.contains(id.key()) ? blocks.at(id.key()) : nullptr;
                                      }});
    }
    std::shared_ptr<const Ground> settle(const GroundLodRequest& request) {
        for (size_t before = SIZE_MAX; before != blocks.size();) {
            before = blocks.size();
            for (const HeightBlockId& id : selectFor(request).blocks) load(id);
        }
        return std::make_shared<Ground>(selectFor(request).ground);
    }
};

glm::dvec3 placeOf(const GroundVertex& vertex, double morph) {
    return glm::dvec3(vertex.wholeM) + glm::dvec3(vertex.fractionM) + glm::dvec3(vertex.morphOffsetM) * (1 - morph);
}

/// Vertices are joined only where the GPU would get the same bits, so this also finds T-junctions and hairlines.
size_t openEdges(const GroundMesh& mesh) {
    std::map<std::array<uint32_t, 11>, uint64_t> numbers;
    std::vector<uint64_t> forwards;
    std::vector<uint64_t> backwards;
    for (const GroundMesh::Part& part : mesh.parts) {
        std::vector<uint64_t> global;
        for (const GroundVertex& vertex : part.patch->vertices) {
            global.push_back(
                numbers
                    .try_emplace(loadLittle<std::array<uint32_t, 11>>(reinterpret_cast<const uint8_t*>(&vertex)),
                                 numbers.size())
                    .first->second);
        }
        const std::vector<uint32_t>& indices = part.patch->indices;
        for (size_t i = 0; i < indices.size(); ++i) {
            const uint64_t from = global[indices[i]];
            const uint64_t to = global[indices[i % 3 == 2 ? i - 2 : i + 1]];
            forwards.push_back(from << 32U | to);
            backwards.push_back(to << 32U | from);
        }
    }
    std::ranges::sort(forwards);
    std::ranges::sort(backwards);
    std::vector<uint64_t> unpaired;
    std::ranges::set_symmetric_difference(forwards, backwards, std::back_inserter(unpaired));
    return unpaired.size() + std::ranges::unique(forwards).size();
}

/// To the nearest triangle that faces the ray.
std::optional<double> castRay(const GroundMesh& mesh, double morph, const glm::dvec3& eye, const glm::dvec3& ray) {
    std::optional<double> nearestM;
    for (const GroundMesh::Part& part : mesh.parts) {
        const GroundPatch& patch = *part.patch;
        if (glm::length(glm::cross(patch.box.centre - eye, ray)) > glm::length(patch.box.halfSize) + 0.01) continue;
        for (size_t i = 0; i < patch.indices.size(); i += 3) {
            const auto corner = [&](size_t which) {
                return placeOf(patch.vertices[patch.indices[i + which % 3]], morph) - eye;
            };
            const auto passesLeftOf = [&](size_t side) {
                return glm::dot(glm::cross(corner(side), corner(side + 1)), ray) <= 0;
            };
            if (!passesLeftOf(0) || !passesLeftOf(1) || !passesLeftOf(2)) continue;
            const glm::dvec3 normal = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
            const double distanceM = glm::dot(normal, corner(0)) / glm::dot(normal, ray);
            if (distanceM > 0 && glm::dot(normal, ray) < 0) nearestM = std::min(distanceM, nearestM.value_or(INFINITY));
        }
    }
    return nearestM;
}

View randomViewOver(test::Random& random, const Shape& shape) {
    Camera camera = test::randomView(random, {160, 120}).camera();
    if (random.below(3) == 0) camera.eye = {35.2643897 + random.between(-1e-4, 1e-4), 45, camera.eye.heightM};
    camera.eye.heightM += shape(upAt(camera.eye), finestLevel);
    return {camera, {160, 120}};
}

}  // namespace

TEST_CASE("whatever the camera and the order of arrival, every edge has two triangles, and no mesh pops") {
    test::Random random(5);
    for (int flight = 0; flight < 10; ++flight) {
        FakeProvider provider{roughTerrain};
        GroundLodRequest request{randomViewOver(random, roughTerrain), 1, 1.5, 4, 60 + random.below(200)};
        std::optional<GroundMesh> last;
        for (int step = 0; step < 7; ++step) {
            CAPTURE(flight, step);
            if (random.below(5) == 0) request.view = randomViewOver(random, roughTerrain);
            for (int round = 0; round < 2; ++round) {
                for (const HeightBlockId& id : provider.selectFor(request).blocks) {
                    if (random.below(3) == 0) provider.load(id);
                }
            }
            std::erase_if(provider.blocks, [&](const auto&) { return random.below(12) == 0; });
            const GroundSelection selection = provider.selectFor(request);
            CHECK(selection.blocks.size() <= request.maxBlocks);
            GroundMesh mesh =
                buildGroundMesh(std::make_shared<Ground>(selection.ground), last ? &*last : nullptr, true);
            REQUIRE(openEdges(mesh) == 0);

            for (int i = 0; last && i < 3; ++i) {
                const glm::dvec3 up = upAt(
                    toGeodetic(request.view.eye() + request.view.ray(test::randomPixel(random, request.view)) * 300.0));
                const auto depthM = [&](const GroundMesh& of, double morph) {
                    return castRay(of, morph, toEcef(up, 2e4), -up).value();
                };
                // A float holds a long morph offset only to a millionth of its length.
                CHECK(depthM(mesh, 0) ==
                      Approx(depthM(*last, 1)).margin(1e-3 + 1e-6 * std::abs(depthM(mesh, 0) - depthM(mesh, 1))));
            }
            last = std::move(mesh);
        }
    }
}

TEST_CASE("the bare globe is closed, and within a quarter of a pixel of the ellipsoid") {
    test::Random random(6);
    for (int round = 0; round < 40; ++round) {
        const View view = test::randomView(random, {1280, 720});
        const GroundMesh mesh = buildGroundMesh(FakeProvider{{}, INFINITY}.settle({view}), nullptr, false);
        CAPTURE(round);
        if (round < 8) CHECK(openEdges(mesh) == 0);
        CHECK(mesh.triangles < 50'000);
        for (int i = 0; i < 5; ++i) {
            const auto point = test::groundAt(view, test::randomPixel(random, view));
            if (!point) continue;
            const glm::dvec3 up = upAt(toGeodetic(*point));
            const double sagM = castRay(mesh, 1, *point + up, -up).value() - 1;
            CHECK(sagM * view.focalPx() / glm::distance(*point, view.eye()) == Approx(0).margin(0.25));
        }
    }
}

TEST_CASE("a plain costs few triangles, and a ridge keeps its line") {
    const Geodetic site{47, 11, 0};
    const glm::dvec3 north = enuAxes(site)[1];
    const Shape plain = [&](const glm::dvec3& up, int) { return 500 + 3e4 * glm::dot(up, north); };
    const Shape ridge = [&](const glm::dvec3& up, int) {
        return std::max(900 - 0.7 * equatorRadiusM * std::abs(glm::dot(up, north)), 500.0);
    };
    const GroundLodRequest request{{Camera::lookingAt({47, 11, 900}, 3000, 20, -15), {640, 360}}, 1, 1, 2};
    const GroundMesh flat = buildGroundMesh(FakeProvider{plain}.settle(request), nullptr, false);
    const GroundMesh steep = buildGroundMesh(FakeProvider{ridge}.settle(request), nullptr, false);
    // A regular grid would have 8192 for each of some hundred blocks.
    CHECK(flat.triangles < 25 * flat.parts.size());
    CHECK(steep.triangles < 150 * steep.parts.size());
    for (double eastM = -800; eastM < 800; eastM += 77) {
        const glm::dvec3 up = upAt(toGeodetic(toEcef(site) + enuAxes(site)[0] * eastM));
        const double crestM = 2000 - castRay(steep, 1, toEcef(up, 2000), -up).value();
        CHECK((900 - crestM) * request.view.focalPx() / 3000 == Approx(0).margin(2));
    }
}

TEST_CASE("a small move leaves most patches as they are, and a mesh sheds what it has morphed from") {
    FakeProvider provider{roughTerrain, 5};
    const Camera camera{{-33.9, 151.2, 1500}, 30, -30};
    const GroundMesh first = buildGroundMesh(provider.settle({{camera, {320, 240}}}), nullptr, false);
    const GroundMesh moved =
        buildGroundMesh(provider.settle({{{{-33.8985, 151.2, 1400}, 30, -30}, {320, 240}}}), &first, true);
    const auto kept = std::ranges::count_if(moved.parts, [&](const auto& part) {
        return std::ranges::count(first.parts, part.patch, &GroundMesh::Part::patch) == 1;
    });
    CHECK(moved.morphs);
    CHECK(kept > std::ssize(moved.parts) * 2 / 3);
    const GroundMesh rested = buildGroundMesh(moved.ground, &moved, true);
    CHECK_FALSE(rested.morphs);
    CHECK(rested.triangles == buildGroundMesh(moved.ground, nullptr, false).triangles);
}

TEST_CASE(
    "the grid reaches cells of 9 mm, which are nearly equal all over the Earth, and bounds hold what they should") {
    CHECK(cellM(finestLevel) == Approx(0.0093).margin(0.0001));
    test::Random random(7);
    for (int i = 0; i < 400; ++i) {
        const glm::dvec3 up =
            i == 0 ? glm::dvec3(0, 0, -1) : upAt(Geodetic{random.between(-90, 90), random.between(-180, 180)});
        const FacePoint point = toFace(up);
        CHECK(glm::distance(upAt(point), up) < 1e-14);
        const std::vector<glm::dvec3> cell = upsOver(point, 20, 2);
        const double area =
            glm::length(glm::cross(cell[1] - cell[0], cell[2] - cell[0])) * std::pow(equatorRadiusM / cellM(20), 2);
        CHECK(area == Approx(0.855).margin(0.15));
        const HeightBlockId id = HeightBlockId::containing(point, rootLevel + static_cast<int>(random.below(25)));
        CHECK(id.enclosure(-50, 300).distanceTo(toEcef(up, random.between(-50, 300))) < 1e-3 * cellM(id.level) + 1e-6);
        for (const glm::dvec2 corner : {glm::dvec2(0, 0), {0, 1}, {1, 0}, {1, 1}})
            CHECK(id.bounds().contains(toGeodetic(upAt(id.facePoint(corner)), 0)));
    }

    FakeProvider provider{roughTerrain, 0.001};
    Geodetic eye{35.2643897, 45, 0};
    eye.heightM = roughTerrain(upAt(eye), finestLevel) + 0.3;
    const auto ground = provider.settle({{{eye, 0, -60}, {160, 120}}, 1, 1, 3});
    CHECK(std::ranges::max(ground->nodes, {}, [](const GroundNode& of) {
              return of.heights->id.level;
          }).heights->id.level == finestLevel);
    for (int i = 0; i < 200; ++i) {
        const GeoBox box = GeoBox::at(eye).grownBy(random.logBetween(0.1, 2e6));
        const double heightM =
            ground->heightM(random.between(box.southDeg, box.northDeg), random.between(box.westDeg, box.eastDeg));
        CHECK(heightM >= ground->rangeOver(box).lowestM - 1e-3);
        CHECK(heightM <= ground->rangeOver(box).highestM + 1e-3);
    }
}
