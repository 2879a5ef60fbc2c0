#include "models/stream/chunk_stream.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <latch>
#include <semaphore>
#include <set>
#include <thread>

#include "base/error.hpp"
#include "models/stream/chunk_projection.hpp"
#include "net/network.hpp"
#include "support/random.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::models;
using test::Random;

namespace {

constexpr double roughMetresPerDegree = 111'000;
constexpr double sideDeg = 0.04;
constexpr int deepest = 6;

/// Longitude, latitude and height to Earth-centred coordinates, in units of some metres.
class DegreesProjection final : public Projection {
public:
    explicit DegreesProjection(double unitM = 1) : unitM_(unitM) {}
    void apply(std::span<glm::dvec3> points) const override {
        for (glm::dvec3& point : points) {
            point = std::abs(point.y) > 90 ? glm::dvec3(NAN) : toEcef({point.y, point.x, point.z}) / unitM_;
        }
    }

private:
    double unitM_;
};

/// A quad-tree over flat ground north-east of 0, 0. A node's id is a one and then two bits a level, and its points
/// carry the id as their intensity.
class GridTree final : public ChunkTree {
public:
    mutable std::atomic<int> loads = 0;
    std::function<void(const TreeNode&)> beforeLoad = [](const TreeNode&) {};
    uint32_t claimedWeight = 16;

    static Box boundsOf(uint64_t id) {
        if (id == 1) return {{0, 0, 0}, {sideDeg, sideDeg, 0}};
        const Box parent = boundsOf(id / 4);
        const glm::dvec3 min = parent.min + parent.size() / 2.0 * glm::dvec3(id & 1U, id >> 1U & 1U, 0);
        return {min, min + parent.size() / 2.0};
    }
    TreeNode nodeOf(uint64_t id) const {
        return {id, boundsOf(id), boundsOf(id).size().x * roughMetresPerDegree / 4, claimedWeight};
    }

    ModelKind kind() const override { return ModelKind::Cloud; }
    glm::dvec3 axisScale() const override { return {roughMetresPerDegree, roughMetresPerDegree, 1}; }
    std::vector<TreeNode> roots() const override { return {nodeOf(1)}; }
    LoadedNode load(const TreeNode& node) const override {
        ++loads;
        beforeLoad(node);
        LoadedNode loaded{.chunk = {.spacing = node.error}};
        for (int i = 0; i < 16; ++i) {
            loaded.chunk.positions.push_back(
                node.bounds.min + node.bounds.size() * (glm::dvec3(glm::ivec3(i % 4, i / 4, 0)) + 0.5) / 4.0);
            loaded.chunk.attributes.points.push_back({.intensity = static_cast<uint16_t>(node.id)});
        }
        for (uint64_t i = 0; i < 4 && node.id < 1U << 2 * deepest; ++i)
            loaded.children.push_back(nodeOf(4 * node.id + i));
        return loaded;
    }
};

View viewOf(double latDeg, double lonDeg, double heightM, double headingDeg = 0, double pitchDeg = -90) {
    return {{{latDeg, lonDeg, heightM}, headingDeg, pitchDeg}, {400, 300}};
}

View randomView(Random& random) {
    const Geodetic target{random.between(0, sideDeg), random.between(0, sideDeg), 0};
    return {Camera::lookingAt(target, random.logBetween(50, 9000), random.between(0, 360), random.between(-90, -5)),
            {400, 300}};
}

std::set<uint64_t> idsOf(const std::vector<DrawnChunk>& drawn) {
    std::set<uint64_t> ids;
    for (const DrawnChunk& each : drawn) ids.insert(each.chunk->attributes.points[0].intensity);
    return ids;
}

/// Of the pixels that see the ground, those under no drawn node or under several.
int faultyPixels(const View& view, const std::set<uint64_t>& ids) {
    int faults = 0;
    for (int i = 0; i < 25; ++i) {
        const glm::dvec3 ray = view.ray(glm::dvec2(glm::ivec2(i % 5 * 100, i / 5 * 75)));
        const std::optional<double> distance = distanceToEllipsoid(view.eye(), ray);
        if (!distance) continue;
        const Geodetic place = toGeodetic(view.eye() + ray * *distance);
        if (std::min(place.latDeg, place.lonDeg) < 0 || std::max(place.latDeg, place.lonDeg) >= sideDeg) continue;
        size_t over = 0;
        uint64_t id = 1;
        for (glm::dvec2 at = glm::dvec2(place.lonDeg, place.latDeg) / sideDeg; id < 4U << 2 * deepest;
             at = glm::fract(2.0 * at)) {
            over += ids.count(id);
            id = 4 * id + (at.x >= 0.5 ? 1 : 0) + (at.y >= 0.5 ? 2 : 0);
        }
        faults += over == 1 ? 0 : 1;
    }
    return faults;
}

struct StreamRig {
    explicit StreamRig(unsigned threads = 0, double unitM = 1)
        : jobs(threads),
          stream(tree, std::make_shared<DegreesProjection>(unitM), jobs, network, [this] { wakes.release(); }) {
        toEarth = glm::dmat4(glm::dmat3(unitM));
    }

    std::counting_semaphore<> wakes{0};
    std::shared_ptr<GridTree> tree = std::make_shared<GridTree>();
    net::Network network{{.offline = true}};
    JobPool jobs;
    ChunkStream stream;
    glm::dmat4 toEarth{1};
    StreamLimits limits{.maxScreenSpaceErrorPx = 20};

    bool awaitWake() { return wakes.try_acquire_for(std::chrono::seconds(20)); }
    /// Draws only when woken, as the frame loop does.
    std::vector<DrawnChunk> settle(const View& view) {
        std::vector<DrawnChunk> drawn = stream.update(view, toEarth, limits);
        while (stream.status().loading > 0) {
            if (!awaitWake()) FAIL("the stream never woke the frame loop");
            drawn = stream.update(view, toEarth, limits);
        }
        return drawn;
    }
};

}  // namespace

TEST_CASE("at rest a stream meets the screen-space error, nearest first, in any unit") {
    StreamRig rig(0, GENERATE(1.0, 0.3048));
    Random random(1);
    for (int round = 0; round < 10; ++round) {
        const View view = randomView(random);
        const std::vector<DrawnChunk> drawn = rig.settle(view);
        CHECK(faultyPixels(view, idsOf(drawn)) == 0);
        CHECK(rig.stream.status().drawnWeight == 16 * drawn.size());
        int faults = 0;
        double lastDistanceM = 0;
        for (const DrawnChunk& each : drawn) {
            const uint64_t id = each.chunk->attributes.points[0].intensity;
            const double spacingM = each.chunk->spacing * rig.toEarth[0][0];
            const double distanceM = each.bounds.distanceTo(view.eye());
            faults += std::abs(spacingM / rig.tree->nodeOf(id).error - 1) > 0.01 || distanceM < lastDistanceM;
            faults +=
                id < 1U << 2 * deepest && spacingM * view.focalPx() / distanceM > rig.limits.maxScreenSpaceErrorPx;
            faults += each.bounds.halfSize.z > 0.5;
            lastDistanceM = distanceM;
        }
        CHECK(faults == 0);
    }
}

TEST_CASE("in flight there is no hole and no limit is passed, and at rest only the view counts") {
    const int seed = GENERATE(range(0, 6));
    CAPTURE(seed);
    Random random(seed);
    StreamRig flown(seed % 2 == 0 ? 0 : 3);
    flown.limits.maxWeight = 16 * (4 + random.below(80));
    flown.limits.maxBytes = 640 * (10 + random.below(120));
    flown.tree->claimedWeight = seed < 4 ? 16 : 5;
    flown.settle(viewOf(0.02, 0.02, 1e6));
    for (int round = 0; round < 6; ++round) {
        const View view = randomView(random);
        int faults = 0;
        for (uint32_t frame = random.below(8); frame > 0; --frame) {
            faults += faultyPixels(view, idsOf(flown.stream.update(view, flown.toEarth, flown.limits)));
            faults += flown.stream.status().drawnWeight > flown.limits.maxWeight;
            faults += flown.stream.status().loadedBytes > flown.limits.maxBytes;
        }
        CHECK(faults == 0);
        if (round % 2 == 0) continue;
        StreamRig fresh;
        fresh.limits = flown.limits;
        fresh.tree->claimedWeight = flown.tree->claimedWeight;
        CHECK(idsOf(flown.settle(view)) == idsOf(fresh.settle(view)));
    }
}

TEST_CASE("a still view comes to load nothing, however tight the memory") {
    StreamRig rig;
    rig.limits.maxBytes = GENERATE(1, 20'000, 10'000'000);
    rig.tree->claimedWeight = GENERATE(5, 16, 40);
    const View view = viewOf(0.01, 0.01, 200, 45, -20);
    for (int frame = 0; frame < 60; ++frame) rig.stream.update(view, rig.toEarth, rig.limits);
    const int loads = rig.tree->loads;
    CHECK(faultyPixels(view, idsOf(rig.settle(view))) == 0);
    rig.settle(view);
    CHECK(rig.tree->loads == loads);
}

TEST_CASE("turning keeps the detail that is still in view") {
    StreamRig rig;
    for (int frame = 0; frame < 60; ++frame)
        rig.stream.update(viewOf(0.025, 0.025, 100, 45, -40), rig.toEarth, rig.limits);
    const std::set<uint64_t> turned =
        idsOf(rig.stream.update(viewOf(0.025, 0.025, 100, 90, -40), rig.toEarth, rig.limits));
    CHECK(*turned.rbegin() >= 1U << 2 * deepest);
}

TEST_CASE("what is out of view or behind the horizon is not drawn") {
    StreamRig rig;
    CHECK(rig.settle(viewOf(0.02, 0.02, 9000, 0, 80)).empty());
    const View afar = viewOf(-8, 0.02, 100, 0, -4);
    CHECK(rig.settle(afar).empty());
    rig.limits.cullBehindHorizon = false;
    CHECK(idsOf(rig.settle(afar)) == std::set<uint64_t>{1});
}

TEST_CASE("a node that fails leaves its parent drawn, and is tried again unasked") {
    StreamRig rig;
    bool broken = true;
    rig.tree->beforeLoad = [&](const TreeNode& node) {
        if (broken && node.id == 5) throw InputError("scan.laz", "the server is away");
    };
    const View view = viewOf(0.02, 0.02, 9000);
    CHECK(idsOf(rig.settle(view)) == std::set<uint64_t>{1});
    CHECK(rig.stream.status().problem == "scan.laz: the server is away");

    broken = false;
    while (!rig.stream.status().problem.empty() && rig.awaitWake()) rig.settle(view);
    CHECK(rig.stream.status().problem.empty());
    CHECK(rig.settle(view).size() >= 4);
}

TEST_CASE("loads that have not started are dropped when the view moves on or the stream ends") {
    const auto tree = std::make_shared<GridTree>();
    std::counting_semaphore<> woken(0);
    std::latch started(1);
    std::latch proceed(1);
    std::latch drained(1);
    net::Network network({.offline = true});
    JobPool jobs(1);
    auto stream = std::make_unique<ChunkStream>(tree, std::make_shared<DegreesProjection>(), jobs, network,
                                                [&] { woken.release(); });
    tree->beforeLoad = [&](const TreeNode& node) {
        if (node.id == 1 || started.try_wait()) return;
        started.count_down();
        proceed.wait();
    };
    // The roots arrive, then the root, and then the first of its children hangs.
    for (int frame = 0; frame < 3; ++frame) {
        if (frame > 0) woken.acquire();
        stream->update(viewOf(0.02, 0.02, 9000), glm::dmat4(1), {});
    }
    started.wait();

    const bool ends = GENERATE(true, false);
    if (ends) stream.reset();
    if (!ends) stream->update(viewOf(0.02, 0.02, 1e7), glm::dmat4(1), {});
    proceed.count_down();
    jobs.submit([&] { drained.count_down(); });
    drained.wait();
    CHECK(tree->loads == 2);
    CHECK(woken.try_acquire() != ends);
}

TEST_CASE("a node's box holds all of it, over any span of the Earth") {
    Random random(2);
    const DegreesProjection projection;
    int bounded = 0;
    for (int round = 0; round < 100; ++round) {
        const glm::dvec3 min(random.between(-180, 180), random.between(-90, 0), 0);
        const glm::dvec3 size(random.logBetween(1e-4, 360), random.logBetween(1e-4, 90), random.logBetween(1e-3, 9000));
        const ProjectedNode node = projectNode({.bounds = {min, min + size}}, projection, {1e5, 1e5, 1});
        if (!node.box) continue;
        ++bounded;
        double outsideM = 0;
        for (int i = 0; i < 50; ++i) {
            glm::dvec3 point = min + size * glm::dvec3(random.between(0, 1), random.between(0, 1), random.below(2));
            projection.apply({&point, 1});
            outsideM = std::max(outsideM, node.box->distanceTo(point));
        }
        CHECK(outsideM < 1e-6);
    }
    CHECK(bounded > 80);
    CHECK_FALSE(projectNode({.bounds = {{0, 0, 0}, {1, 5000, 1}}}, projection, {1, 1, 1}).box);
}

TEST_CASE("a chunk loses what has no place, and outliers cost the rest no precision") {
    const DegreesProjection projection;
    FileChunk source{.positions = {{0, 500, 0}, {0, 0, 0}, {16, 48, 0}, {16.0001, 48, 0}, {16, 48.0001, 0}}};
    SECTION("points") {
        for (uint16_t i = 0; i < 5; ++i) source.attributes.points.push_back({.intensity = i});
        const Chunk chunk = projectChunk(source, projection, {1, 1, 1}, glm::dmat4(1)).chunk;
        REQUIRE(chunk.positions.size() == 4);
        CHECK(chunk.attributes.points.back().intensity == 4);
        CHECK(glm::distance(chunk.origin + glm::dvec3(chunk.positions.back()), toEcef({48.0001, 16, 0})) < 1e-5);
    }
    SECTION("triangles") {
        source.attributes.indices = {0, 2, 3, 2, 3, 4};
        const ProjectedChunk projected = projectChunk(source, projection, {1, 1, 1}, glm::dmat4(1));
        const std::vector<uint32_t>& indices = projected.chunk.attributes.indices;
        CHECK(indices == std::vector<uint32_t>{indices[0], indices[0], indices[0], 2, 3, 4});
        CHECK(std::isfinite(projected.chunk.positions[0].x + projected.box.halfSize.x));
    }
}
