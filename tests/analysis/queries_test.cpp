#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <glm/gtx/intersect.hpp>

#include "analysis/made_world.hpp"
#include "analysis/surfaces/sliding.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::formats;
using namespace geodrape::analysis;
using test::MadeWorld;
using test::Random;

namespace {

glm::dvec3 anyPoint(Random& random, double reachM, double lowM, double highM) {
    return {random.between(-reachM, reachM), random.between(-reachM, reachM), random.between(lowM, highM)};
}

MeshData scatteredTriangles(Random& random, int count) {
    MeshData mesh;
    for (int i = 0; i < count; ++i) {
        const glm::dvec3 middle = anyPoint(random, 50, 0, 30);
        for (int corner = 0; corner < 3; ++corner) {
            mesh.indices.push_back(mesh.positions.size());
            mesh.positions.push_back(middle + anyPoint(random, 4, -4, 4));
        }
    }
    return mesh;
}

}  // namespace

TEST_CASE_METHOD(MadeWorld, "a line meets random ground where small steps along it first do") {
    const uint64_t seed = GENERATE(1, 2);
    const auto ground = test::randomGround(seed);
    setGround(ground);
    Random random(seed);
    std::array<int, 2> outcomes{};
    for (int i = 0; i < 30; ++i) {
        const auto end = [&] {
            const glm::dvec3 at = anyPoint(random, 400, 2, 25);
            return toEcef(place(at.x, at.y, ground(at) + at.z));
        };
        const Ray ray = Ray::between(end(), end());
        double leastRoomM = INFINITY;
        std::optional<double> firstM;
        for (int step = 0; step <= 2000; ++step) {
            const Geodetic at = toGeodetic(ray.at(ray.lengthM * step / 2000));
            leastRoomM = std::min(leastRoomM, at.heightM - ground(plan.toPlan(at)));
            if (leastRoomM < 0 && !firstM) firstM = ray.lengthM * step / 2000;
        }
        if (std::abs(leastRoomM) < 0.5) continue;
        const LineOfSight sighting = world.cast(ray);
        REQUIRE(sighting.hit.has_value() == firstM.has_value());
        ++outcomes.at(firstM ? 1 : 0);
        if (firstM) CHECK(glm::distance(*sighting.hit, ray.at(*firstM)) < 2.5);
    }
    CHECK(std::min(outcomes[0], outcomes[1]) > 2);
}

TEST_CASE_METHOD(MadeWorld, "the Earth's curve hides what is far and low") {
    const auto sees = [&](double metres) {
        return !world.cast(Ray::between(toEcef(place(0, 0, 10)), toEcef(place(metres, 0, 10)))).hit;
    };
    // The horizon is 11.3 km from each.
    CHECK(sees(22'000));
    CHECK_FALSE(sees(23'200));
}

TEST_CASE_METHOD(MadeWorld, "clearance is the distance to the nearest of all points of random ground") {
    const auto ground = test::randomGround(3);
    setGround(ground);
    Random random(3);
    for (const double overM : {0.5, 12.0, 45.0, -30.0}) {
        const glm::dvec2 at = anyPoint(random, 200, 0, 0);
        const glm::dvec3 point = toEcef(place(at.x, at.y, ground(at) + overM));
        double leastM = INFINITY;
        for (int i = 0; i < 121 * 121; ++i) {
            const glm::dvec2 near = at + glm::dvec2(i % 121 - 60, i / 121 - 60) * (overM / 60);
            leastM = std::min(leastM, glm::distance(point, toEcef(place(near.x, near.y, ground(near)))));
        }
        CHECK(world.clearanceM(point).value() == Approx(std::copysign(leastM, overM)).margin(0.05));
    }
}

TEST_CASE_METHOD(MadeWorld, "rays and distances to a mesh agree with a search of all its triangles") {
    Random random(4);
    const MeshData mesh = scatteredTriangles(random, 600);
    addMesh(mesh);
    ModelBvh surface(state.models[0]);
    int hits = 0;
    for (int i = 0; i < 40; ++i) {
        const glm::dvec3 from = anyPoint(random, 50, 0, 30);
        const glm::dvec3 direction = glm::normalize(anyPoint(random, 1, -0.3, 0.3));
        double alongM = INFINITY;
        double nearestM = INFINITY;
        for (size_t first = 0; first < mesh.positions.size(); first += 3) {
            const glm::dvec3* corners = &mesh.positions[first];
            glm::dvec2 weights;
            if (double atM = 0;
                glm::intersectRayTriangle(from, direction, corners[0], corners[1], corners[2], weights, atM) && atM > 0)
                alongM = std::min(alongM, atM);
            if (glm::distance(from, corners[0]) > nearestM + 14) continue;
            for (int u = 0; u <= 24; ++u) {
                for (int v = 0; u + v <= 24; ++v) {
                    nearestM =
                        std::min(nearestM, glm::distance(from, corners[0] + (corners[1] - corners[0]) * (u / 24.0) +
                                                                   (corners[2] - corners[0]) * (v / 24.0)));
                }
            }
        }
        const auto hit = surface.cast(Ray{toEarth(from), enuAxes(plan.middle()) * direction, 500}, 1);
        REQUIRE(hit.has_value() == std::isfinite(alongM));
        if (hit) CHECK(hit->distanceM == Approx(alongM).margin(0.002));
        hits += hit ? 1 : 0;
        const double foundM = surface.nearest(toEarth(from), INFINITY).value().distanceM;
        CHECK(foundM <= nearestM + 0.001);
        CHECK(foundM >= nearestM - 0.2);
    }
    CHECK(hits > 10);
}

TEST_CASE_METHOD(MadeWorld, "a pick finds the very point of a cloud that is nearest, with its attributes") {
    Random random(5);
    std::vector<FilePoint> points(40'000);
    for (FilePoint& point : points) {
        point.position = anyPoint(random, 50, 100, 101);
        point.classification = 2 + random.below(4);
        point.intensity = random.below(60'000);
    }
    addCloud(points);
    for (int i = 0; i < 12; ++i) {
        const glm::dvec3 near = anyPoint(random, 45, 100, 103);
        const FilePoint& truth = *std::ranges::min_element(
            points, {}, [&](const FilePoint& point) { return glm::distance(point.position, near); });
        const PickedPoint picked = world.pick(toGeodetic(toEarth(near)));
        CHECK(glm::distance(picked.facts.value().coordinates, truth.position) < 0.003);
        CHECK(picked.facts->attributes.value().intensity == truth.intensity);
        CHECK(picked.facts->attributes->classification == truth.classification);
        CHECK(std::abs(world.clearanceM(toEarth(near)).value()) ==
              Approx(glm::distance(near, truth.position)).margin(0.003));
    }
}

TEST_CASE_METHOD(MadeWorld, "a file stands in for the terrain that it covers, and no data is no zero") {
    addMesh({.positions = {{-9, -9, 80}, {9, -9, 80}, {9, 9, 80}, {-9, 9, 80}}, .indices = {0, 1, 2, 0, 2, 3}});
    CHECK(heightM(1, 2) == Approx(80).margin(0.001));
    CHECK(std::isnan(heightM(20, 0)));
    setGround([](const glm::dvec2&) { return 100; });
    CHECK(heightM(1, 2) == Approx(80).margin(0.001));
    CHECK(heightM(20, 0) == Approx(100));
    CHECK(world.clearanceM(toEarth({0, 0, 83})).value() == Approx(3).margin(0.001));
    CHECK(world.clearanceM(toEarth({0, 0, 78})).value() == Approx(-2).margin(0.001));

    world.set({});
    CHECK_FALSE(world.clearanceM(toEarth({0, 0, 5})));
}

TEST_CASE_METHOD(MadeWorld, "a sphere slides along a wall, and never comes nearer to anything than its radius") {
    addMesh({.positions = {{0, -50, 0}, {0, 50, 0}, {0, 50, 20}, {0, -50, 20}}, .indices = {0, 1, 2, 0, 2, 3}});
    const auto wall = ModelBvh(state.models[0]).leavesAround(toEarth({0, 0, 5}), 100, 9);
    CHECK(glm::distance(slideSphere(wall, toEarth({-2, 0, 5}), toEarth({4, 6, 5}), 0.5), toEarth({-0.5, 6, 5})) < 0.01);

    Random random(6);
    addMesh(scatteredTriangles(random, 900));
    ModelBvh surface(state.models[1]);
    const auto leaves = surface.leavesAround(toEarth({0, 0, 0}), 200, 99);
    glm::dvec3 at = toEarth({0, 0, 40});
    int touches = 0;
    for (int i = 0; i < 150; ++i) {
        at = slideSphere(leaves, at, at + Ray::between(at, toEarth(anyPoint(random, 50, 0, 30))).direction * 6.0, 0.5);
        const double roomM = surface.nearest(at, INFINITY).value().distanceM;
        REQUIRE(roomM > 0.44);
        touches += roomM < 0.51 ? 1 : 0;
    }
    CHECK(touches > 3);
}
