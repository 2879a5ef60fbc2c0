#include "terrain/globe_mesh.hpp"

#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <set>

#include "support/random_views.hpp"

using namespace geodrape;

namespace {

/// How far along a ray from the eye the front of the mesh is, in view space.
std::optional<double> castRay(const GlobeMesh& mesh, const glm::dvec3& ray) {
    for (size_t i = 0; i < mesh.indices.size(); i += 3) {
        const glm::dvec3 a = mesh.positions[mesh.indices[i]];
        const glm::dvec3 b = mesh.positions[mesh.indices[i + 1]];
        const glm::dvec3 c = mesh.positions[mesh.indices[i + 2]];
        // View space is left-handed.
        const auto within = [&](const glm::dvec3& from, const glm::dvec3& to) {
            return glm::dot(glm::cross(from, to), ray) >= 0;
        };
        if (!within(a, b) || !within(b, c) || !within(c, a)) continue;
        const glm::dvec3 normal = glm::cross(b - a, c - a);
        return glm::dot(a, normal) / glm::dot(ray, normal);
    }
    return std::nullopt;
}

}  // namespace

TEST_CASE("the globe covers what a view sees, within a fraction of a pixel") {
    test::Random random(1);
    for (int round = 0; round < 40; ++round) {
        const View view = test::randomView(random, {640, 360});
        const GlobeMesh mesh = buildGlobeMesh(view);
        CAPTURE(round);
        REQUIRE(mesh.indices.size() / 3 < 20000);
        for (int i = 0; i < 5; ++i) {
            const glm::dvec2 pixel = test::randomPixel(random, view);
            const auto ground = test::groundAt(view, pixel);
            // On the limb itself, the mesh may fall short by its error.
            if (!ground || glm::dot(glm::normalize(*ground), view.ray(pixel)) > -0.1) continue;
            const auto distanceM = castRay(mesh, view.ray(pixel) * view.axes());
            REQUIRE(distanceM);
            const double heightM = toGeodetic(view.eye() + view.ray(pixel) * *distanceM).heightM;
            REQUIRE(std::abs(heightM) / *distanceM * view.focalPx() < 0.35);
        }
    }
}

TEST_CASE("in sight, every edge of the globe joins two triangles") {
    test::Random random(2);
    std::vector<View> views{
        {{{90, 0, 3e5}}, {640, 360}}, {{{-90, 0, 50}, 0, -20}, {640, 360}}, {{{35.44, 45, 900}, 10, -15}, {640, 360}}};
    while (views.size() < 30) views.push_back(test::randomView(random, {640, 360}));
    for (const View& view : views) {
        const GlobeMesh mesh = buildGlobeMesh(view);
        std::set<std::pair<uint32_t, uint32_t>> edges;
        for (size_t i = 0; i < mesh.indices.size(); ++i)
            edges.emplace(mesh.indices[i], mesh.indices[i % 3 == 2 ? i - 2 : i + 1]);
        REQUIRE(edges.size() == mesh.indices.size());
        const auto isOpenInSight = [&](const std::pair<uint32_t, uint32_t>& edge) {
            if (edges.contains({edge.second, edge.first})) return false;
            const glm::dvec3 middle =
                view.axes() * glm::dvec3(mesh.positions[edge.first] + mesh.positions[edge.second]) / 2.0;
            const bool facesEye = glm::dot(middle, enuAxes(toGeodetic(view.eye() + middle))[2]) < 0;
            return facesEye && view.sees({view.eye() + middle});
        };
        REQUIRE(std::ranges::count_if(edges, isOpenInSight) == 0);
    }
}

TEST_CASE("an eye under sea level still has the globe beneath it") {
    const GlobeMesh mesh = buildGlobeMesh({{{52, 4.6, -5}}, {640, 360}});
    CHECK(castRay(mesh, glm::normalize(glm::dvec3(0.01, 0.02, 1))).value() == Approx(0.25).margin(0.01));
}
