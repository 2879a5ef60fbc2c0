#include <cmath>
#include <glm/geometric.hpp>

#include "demo/demo.hpp"
#include "demo/island.hpp"
#include "models/cloud/cloud_index.hpp"
#include "models/mesh/mesh_tree.hpp"

namespace geodrape::demo {
namespace {

using island::House;
using island::noise;

constexpr double pointSpacingM = 1;

enum PointClass : uint8_t { Ground = 2, Tree = 5, Building = 6 };

glm::dvec3 roofColour(const House& house) {
    return glm::mix(glm::dvec3(200, 96, 64), glm::dvec3(150, 104, 96), house.shade);
}

glm::dvec3 wallColour(const House& house) {
    return glm::mix(glm::dvec3(250, 244, 228), glm::dvec3(236, 214, 170), house.shade);
}

bool isScanned(const House& house) {
    return glm::distance(island::fromGrid(house.centre), island::hillCentre) < island::scanRadiusM - 12;
}

models::Model placed(std::string name, models::ModelFacts facts, std::shared_ptr<const models::ChunkTree> tree) {
    models::PlacingOptions placing;
    placing.origin = island::origin;
    return models::withPlacing({{std::move(name)}, std::move(facts), nullptr, {}, std::move(tree)}, placing);
}

void addFace(formats::MeshData& mesh, const House& house, std::initializer_list<glm::dvec3> corners,
             const glm::dvec3& colour) {
    const auto first = static_cast<uint32_t>(mesh.positions.size());
    for (const glm::dvec3& corner : corners) {
        mesh.positions.emplace_back(island::fromGrid(house.centre + glm::dvec2(corner) * house.halfSizeM), corner.z);
        const glm::vec<3, uint8_t> bytes(colour);
        mesh.colours.push_back({bytes.r, bytes.g, bytes.b, 255});
    }
    for (uint32_t i = 2; i < corners.size(); ++i)
        mesh.indices.insert(mesh.indices.end(), {first, first + i - 1, first + i});
}

/// Generates the points of the simulated lidar scan.
class ScanGenerator {
public:
    std::vector<formats::FilePoint> run() {
        const int reach = static_cast<int>(island::scanRadiusM / pointSpacingM);
        for (int row = -reach; row <= reach; ++row) {
            for (int column = -reach; column <= reach; ++column) {
                const glm::dvec2 offset =
                    (glm::dvec2(column, row) + 0.5 * glm::dvec2(nextRandom(), nextRandom())) * pointSpacingM;
                if (glm::length(offset) < island::scanRadiusM) addFromAbove(island::hillCentre + offset);
            }
        }
        for (const House& house : island::allHouses()) {
            if (isScanned(house)) addWalls(house);
        }
        for (int tree = 0; tree < 150; ++tree) addTree();
        addLighthouse();
        return std::move(points_);
    }

private:
    double nextRandom() { return noise(++randomCount_, 1, 1); }

    void add(const glm::dvec3& position, const glm::dvec3& colour, PointClass classification) {
        const glm::vec<3, uint16_t> lit(colour * (0.9 + 0.1 * nextRandom()));
        points_.push_back({position, {lit.r, lit.g, lit.b}, static_cast<uint16_t>(lit.r + lit.g), classification});
    }

    void addFromAbove(const glm::dvec2& position) {
        const glm::dvec2 onGrid = island::toGrid(position);
        const auto house = island::houseOnPlot(onGrid);
        if (house && house->distanceTo(onGrid) < 0) {
            if (isScanned(*house)) add({position, house->roofHeightM(onGrid)}, roofColour(*house), Building);
            return;
        }
        const bool grass = island::distanceToTown(position) > 6 && island::distanceToFootpath(position) > 2;
        add({position, island::groundHeightM(position)}, grass ? glm::dvec3(130, 176, 96) : glm::dvec3(214, 208, 196),
            Ground);
    }

    void addWalls(const House& house) {
        const glm::ivec2 steps(house.halfSizeM / pointSpacingM);
        for (int y = -steps.y; y <= steps.y; ++y) {
            for (int x = -steps.x; x <= steps.x; x += std::abs(y) == steps.y ? 1 : 2 * steps.x) {
                const glm::dvec2 onGrid = house.centre + glm::dvec2(x, y) / glm::dvec2(steps) * house.halfSizeM;
                for (int z = 0; z * pointSpacingM < house.roofHeightM(onGrid); ++z) {
                    add({island::fromGrid(onGrid), z * pointSpacingM}, wallColour(house), Building);
                }
            }
        }
    }

    /// A surface of revolution, by its radius at each height.
    template <class Radius, class Colour>
    void addRound(const glm::dvec2& foot, double heightM, PointClass classification, Radius radiusAt, Colour colourAt) {
        const double baseM = island::groundHeightM(foot);
        const double stepM = pointSpacingM / 2;
        for (int ring = 0; ring * stepM < heightM; ++ring) {
            const double share = ring * stepM / heightM;
            const int count = 1 + static_cast<int>(2 * std::numbers::pi * radiusAt(share) / stepM);
            for (int i = 0; i < count; ++i) {
                const double angle = 2 * std::numbers::pi * (i + nextRandom()) / count;
                const glm::dvec2 position = foot + radiusAt(share) * glm::dvec2(std::cos(angle), std::sin(angle));
                add({position, baseM + ring * stepM}, colourAt(share), classification);
            }
        }
    }

    void addTree() {
        const double angle = 2 * std::numbers::pi * nextRandom();
        const double fromTopM = std::lerp(60, island::parkRadiusM - 16, std::sqrt(nextRandom()));
        const glm::dvec2 foot = island::hillCentre + fromTopM * glm::dvec2(std::cos(angle), std::sin(angle));
        if (island::distanceToFootpath(foot) < 8) return;
        const double crownM = 3 + 2.5 * nextRandom();
        const glm::dvec3 leaves = glm::mix(glm::dvec3(40, 110, 50), glm::dvec3(100, 150, 50), nextRandom());
        const auto radiusAt = [&](double share) {
            const double inCrown = (share - 0.62) / 0.38;
            return inCrown < -1 ? 0.3 : crownM * std::sqrt(1 - inCrown * inCrown) * (0.92 + 0.08 * nextRandom());
        };
        addRound(foot, 2.7 * crownM, Tree, radiusAt,
                 [&](double share) { return share < 0.24 ? glm::dvec3(96, 72, 50) : leaves; });
    }

    void addLighthouse() {
        const auto radiusAt = [](double share) { return share < 0.86 ? 6 - 3 * share : 36 * (1 - share); };
        const auto colourAt = [](double share) {
            return static_cast<int>(share * 7) % 2 == 0 ? glm::dvec3(210, 50, 44) : glm::dvec3(250);
        };
        addRound(island::hillCentre, 42, Building, radiusAt, colourAt);
    }

    std::vector<formats::FilePoint> points_;
    int randomCount_ = 0;
};

}  // namespace

models::Model makeDemoMesh(const models::OpenContext& context) {
    formats::MeshData mesh{"generated"};
    for (const House& house : island::allHouses()) {
        if (isScanned(house)) continue;
        const double eaves = house.eavesM;
        const double ridge = house.ridgeM;
        for (const double side : {-1.0, 1.0}) {
            addFace(mesh, house, {{-1, side, 0}, {1, side, 0}, {1, side, eaves}, {-1, side, eaves}}, wallColour(house));
            addFace(mesh, house, {{side, -1, 0}, {side, 1, 0}, {side, 1, eaves}, {side, 0, ridge}, {side, -1, eaves}},
                    wallColour(house));
            addFace(mesh, house, {{-1, side, eaves}, {1, side, eaves}, {1, 0, ridge}, {-1, 0, ridge}},
                    roofColour(house));
        }
    }
    mesh.parts.push_back({0, static_cast<uint32_t>(mesh.indices.size())});
    models::ModelFacts facts = models::measureMesh(mesh);
    return placed("Demo town (generated)", std::move(facts),
                  models::buildMeshTree(std::move(mesh), {1, 1, 1}, context.progress));
}

models::Model makeDemoCloud(const models::OpenContext& context) {
    context.progress.report("Generating", 0.5);
    std::vector<formats::FilePoint> points = ScanGenerator().run();
    const formats::CloudHeader header{"generated", points.size(), true, true, true};
    models::IndexedCloud cloud = models::indexPoints(std::move(points), header);
    return placed("Demo scan (generated)", std::move(cloud.facts), std::move(cloud.tree));
}

geo::Camera demoCamera(double fovDeg) {
    const geo::Geodetic target =
        geo::toGeodetic(geo::toEcef(island::origin) + geo::enuAxes(island::origin) * glm::dvec3(30, -30, 0));
    return geo::Camera::lookingAt(target, 440, 12, -33, fovDeg);
}

}  // namespace geodrape::demo
