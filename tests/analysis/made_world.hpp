#pragma once

#include "analysis/answer.hpp"
#include "analysis/world.hpp"
#include "models/cloud/cloud_index.hpp"
#include "models/mesh/mesh_tree.hpp"
#include "net/network.hpp"
#include "support/made_terrain.hpp"
#include "support/random.hpp"

namespace geodrape::test {

/// Waves of 150 to 900 m, with slopes of up to about 35 degrees.
inline std::function<double(const glm::dvec2&)> randomGround(uint64_t seed) {
    Random random(seed);
    std::vector<glm::dvec4> waves;
    for (int i = 0; i < 6; ++i) {
        const double perM = 6.28 / random.logBetween(150, 900);
        const double heading = random.between(0, 6.28);
        waves.emplace_back(perM * std::cos(heading), perM * std::sin(heading), random.between(0, 6.28), 0.15 / perM);
    }
    return [waves](const glm::dvec2& at) {
        double heightM = 500;
        for (const glm::dvec4& wave : waves) heightM += wave.w * std::sin(wave.x * at.x + wave.y * at.y + wave.z);
        return heightM;
    };
}

/// A world that is described in metres east and north of one place.
struct MadeWorld {
    /// In pixels of about 3 m.
    void setGround(const std::function<double(const glm::dvec2&)>& heightM) {
        state.terrain.inputs = {{madeHeights(
            [heightM, plan = plan](double latDeg, double lonDeg) { return heightM(plan.toPlan({latDeg, lonDeg})); },
            17)}};
        world.set(state);
    }
    /// With no coarser zooms to fill its holes.
    void setGroundWithHoles(const std::function<double(const glm::dvec2&)>& heightM) {
        setGround(heightM);
        terrain::HeightSource source = *state.terrain.inputs[0].source;
        source.minZoom = source.maxZoom;
        state.terrain.inputs = {{std::make_shared<terrain::HeightSource>(source)}};
        world.set(state);
    }
    void addMesh(formats::MeshData mesh) {
        mesh.parts.push_back({0, static_cast<uint32_t>(mesh.indices.size())});
        const models::ModelFacts facts = models::measureMesh(mesh);
        add(facts, models::buildMeshTree(std::move(mesh), {1, 1, 1}, progress));
    }
    void addCloud(std::vector<formats::FilePoint> points) {
        const formats::CloudHeader header{"made", points.size(), true, true, true};
        const models::IndexedCloud cloud = models::indexPoints(std::move(points), header);
        add(cloud.facts, cloud.tree);
    }
    void add(const models::ModelFacts& facts, const std::shared_ptr<const models::ChunkTree>& tree) {
        const models::Model model =
            models::withPlacing({{"=made"}, facts, nullptr, {}, tree}, {.origin = plan.middle()});
        state.models.push_back(analysis::PlacedModel::of(model, {}, false));
        world.set(state);
    }

    geo::Geodetic place(double eastM, double northM, double heightM = NAN) const {
        geo::Geodetic found = plan.toPlace({eastM, northM});
        found.heightM = heightM;
        return found;
    }
    /// From a file's coordinates.
    glm::dvec3 toEarth(const glm::dvec3& local) const {
        return geo::toEcef(plan.middle()) + geo::enuAxes(plan.middle()) * local;
    }
    double heightM(double eastM, double northM) { return world.heightsM(std::array{place(eastM, northM)})[0]; }
    analysis::Answer ask(const analysis::Measurement& measurement) { return answer(measurement, world, progress); }

    analysis::SitePlan plan{{47, 11}};
    JobPool workers{2};
    net::Network network{{.offline = true}};
    Progress progress;
    analysis::WorldState state;
    analysis::World world{workers, network, progress};
};

inline double numberIn(const analysis::Answer& answer, std::string_view key) {
    const auto found = std::ranges::find(answer.figures, key, &analysis::Figure::key);
    return found == answer.figures.end() ? NAN : std::get<double>(found->value);
}

}  // namespace geodrape::test
