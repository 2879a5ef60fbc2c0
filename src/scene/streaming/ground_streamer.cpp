#include "scene/streaming/ground_streamer.hpp"

#include <algorithm>

#include "scene/streaming/clearings.hpp"
#include "terrain/block_stream.hpp"
#include "terrain/mesh/mesh_stream.hpp"

namespace geodrape {
namespace {

/// A block here and on the GPU, with its part of the meshes.
constexpr size_t bytesPerBlock = 100 << 10;
/// Those of three meshes fit the 2048 layers that every driver's array textures have.
constexpr size_t mostBlocks = 680;
/// A source's tiles serve only the few blocks that are made from them soon after.
constexpr size_t mostShelfBytes = 8 << 20;

class DrawnExtent final : public GroundExtent {
public:
    DrawnExtent(std::shared_ptr<const Ground> of, double times) : ground(std::move(of)), exaggeration(times) {}

    GeoVolume volumeOver(const GeoBox& box) const override {
        const HeightRange range = ground->rangeOver(box);
        return {box, range.lowestM * exaggeration, range.highestM * exaggeration};
    }

    const std::shared_ptr<const Ground> ground;
    const double exaggeration;
};

/// How far the ground must sink for an eye under it to see it from above.
double sinkM(const Ground* ground, const Geodetic& eye, double exaggeration) {
    constexpr double leastClearanceM = 0.25;
    const double groundM = ground != nullptr ? ground->heightM(eye.latDeg, eye.lonDeg) * exaggeration : 0;
    return std::max(groundM + leastClearanceM - eye.heightM, 0.0);
}

}  // namespace

struct GroundStreamer::State {
    State(Services& services, GroundStore& to, const Pace& at)
        : pace(at),
          store(to),
          clearings(services),
          blocks(services.feedContext()),
          meshes(services.jobs, services.wake(), to) {}

    Pace pace;
    GroundStore& store;
    Clearings clearings;
    BlockStream blocks;
    MeshStream meshes;

    std::shared_ptr<const Ground> ground;
    std::shared_ptr<const DrawnExtent> extent;
    double extentSinceS = -INFINITY;
    MorphingMesh shown;
    std::vector<Clearing> heeded;
    /// Whether the mesh has given way to all the files as they now stand.
    bool hasGivenWay = false;
};

GroundStreamer::GroundStreamer(Services& services, GroundStore& store, const Pace& pace)
    : state_(std::make_unique<State>(services, store, pace)) {}

GroundStreamer::~GroundStreamer() = default;

StreamedGround GroundStreamer::update(const Scene& scene, const View& selectingView, size_t maxBytes, bool cannotWait,
                                      double nowS) {
    stats_ = {};
    if (!scene.appearance.globe) return {};
    State& state = *state_;
    const Terrain terrain = scene.terrain();
    const bool hasTerrain = !terrain.isEmpty();
    const double exaggeration = scene.appearance.relief.exaggeration;
    std::vector<Clearing> clearings = state.clearings.update(scene, terrain);
    state.blocks.setTerrain(terrain, clearings);
    state.hasGivenWay &= clearings == state.heeded && !state.clearings.busy();
    state.heeded = std::move(clearings);

    Camera above = selectingView.camera();
    above.eye.heightM += sinkM(hasTerrain ? state.ground.get() : nullptr, above.eye, exaggeration);
    const DetailSettings& detail = scene.settings.detail;
    const size_t shelfBytes = std::min(maxBytes / 4, mostShelfBytes);
    const GroundWish wish{{above, selectingView.sizePx()},
                          exaggeration,
                          detail.terrainErrorPx * scene.displayScale,
                          detail.terrainCellPx * scene.displayScale,
                          std::min((maxBytes - shelfBytes) / bytesPerBlock, mostBlocks)};
    const auto before = std::exchange(state.ground, state.blocks.update(wish, shelfBytes, state.clearings.jobs()));
    const HeightStatus& status = state.blocks.status();
    // An eye under the ground is lifted anew with every change of it.
    const bool liftChanged =
        hasTerrain && before != state.ground && sinkM(state.ground.get(), selectingView.camera().eye, exaggeration) > 0;
    const bool loading = status.busy || state.clearings.busy() || liftChanged;

    const bool isPicture = state.pace.fadeSeconds == 0;
    if (!isPicture || !loading || cannotWait || !state.shown.mesh) {
        state.shown = state.meshes.update(state.ground, isPicture || !hasTerrain, state.pace.fadeSeconds,
                                          state.pace.uploadSeconds, nowS);
    }
    const GroundMesh& mesh = *state.shown.mesh;
    stats_ = {.busy = loading || !state.meshes.settled(),
              .restless = state.meshes.restless() || liftChanged,
              .awaitedBlocks = status.busy ? state.blocks.awaited() : 0,
              .triangles = mesh.triangles,
              .bytes = status.tileBytes + state.blocks.blockBytes() + mesh.bytes + state.store.bytes(),
              .problems = status.problems};
    state.hasGivenWay |= !stats_.busy;
    for (const TerrainLayer& layer : scene.terrains) {
        if (layer.visible && !layer.problem.empty()) stats_.problems.push_back(layer.problem);
    }
    if (hasTerrain) stats_.seen = {mesh.ground, state.clearings.heightsOverGroundM(), !stats_.busy};

    // New heights make the next selection of tiles twice the work, and the mesh takes this long to show them anyway.
    const bool isStale =
        !state.extent || state.extent->ground != state.ground || state.extent->exaggeration != exaggeration;
    if (state.ground->range() == HeightRange{}) {
        state.extent.reset();
    } else if (isStale && nowS - state.extentSinceS >= state.pace.fadeSeconds) {
        state.extent = std::make_shared<DrawnExtent>(state.ground, exaggeration);
        state.extentSinceS = nowS;
    } else {
        stats_.restless |= isStale;
    }
    FrameGround ground{state.shown.mesh, state.shown.morph, sinkM(mesh.ground.get(), scene.camera.eye, exaggeration)};
    ground.hasRelief = mesh.ground->range() != HeightRange{} || state.shown.morph < 1;
    ground.hidesFiles = ground.hasRelief && state.hasGivenWay && ground.sinkM == 0;
    return {ground, state.extent};
}

}  // namespace geodrape
