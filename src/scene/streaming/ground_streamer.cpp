#include "scene/streaming/ground_streamer.hpp"

#include <algorithm>

#include "scene/streaming/cutout_finder.hpp"
#include "terrain/height_block_stream.hpp"
#include "terrain/mesh/ground_mesh_stream.hpp"

namespace geodrape::scene {
namespace {

/// The memory of one height block on the CPU and the GPU, with its part of the meshes.
constexpr size_t bytesPerBlock = 100 << 10;
/// The blocks of three meshes must fit the 2048 array texture layers that every driver has.
constexpr size_t mostBlocks = 680;
/// The height tile cache can be small: a tile serves only the few blocks that are made from it soon after it loads.
constexpr size_t mostTileCacheBytes = 8 << 20;

class DrawnExtent final : public tiles::GroundExtent {
public:
    DrawnExtent(std::shared_ptr<const terrain::Ground> of, double times) : ground(std::move(of)), exaggeration(times) {}

    geo::GeoVolume volumeOver(const geo::GeoBox& box) const override {
        const terrain::HeightRange range = ground->rangeOver(box);
        return {box, range.lowestM * exaggeration, range.highestM * exaggeration};
    }

    const std::shared_ptr<const terrain::Ground> ground;
    const double exaggeration;
};

/// How far the ground must sink for an eye under it to see it from above.
double sinkM(const terrain::Ground* ground, const geo::Geodetic& eye, double exaggeration) {
    constexpr double leastClearanceM = 0.25;
    const double groundM = ground != nullptr ? ground->heightM(eye.latDeg, eye.lonDeg) * exaggeration : 0;
    return std::max(groundM + leastClearanceM - eye.heightM, 0.0);
}

}  // namespace

struct GroundStreamer::State {
    State(Services& services, terrain::GroundStore& to, const FramePacing& at)
        : pacing(at),
          store(to),
          cutoutFinder(services),
          blocks(services.tileSourceContext()),
          meshes(services.jobs, services.wake(), to) {}

    FramePacing pacing;
    terrain::GroundStore& store;
    CutoutFinder cutoutFinder;
    terrain::HeightBlockStream blocks;
    terrain::GroundMeshStream meshes;

    std::shared_ptr<const terrain::Ground> ground;
    std::shared_ptr<const DrawnExtent> extent;
    double extentSinceS = -INFINITY;
    terrain::MorphingMesh shown;
    std::vector<terrain::TerrainCutout> cutoutsInUse;
    /// Whether the mesh has the cut-outs of all files at their current placements.
    bool hasAppliedCutouts = false;
};

GroundStreamer::GroundStreamer(Services& services, terrain::GroundStore& store, const FramePacing& pacing)
    : state_(std::make_unique<State>(services, store, pacing)) {}

GroundStreamer::~GroundStreamer() = default;

StreamedGround GroundStreamer::update(const Scene& scene, const Viewport& viewport, const geo::View& selectingView,
                                      size_t maxBytes, bool cannotWait, double nowS) {
    stats_ = {};
    if (!scene.appearance.globe) return {};
    State& state = *state_;
    const terrain::Terrain terrain = scene.terrain();
    const bool hasTerrain = !terrain.isEmpty();
    const double exaggeration = scene.appearance.relief.exaggeration;
    std::vector<terrain::TerrainCutout> cutouts = state.cutoutFinder.update(scene, terrain);
    state.blocks.setTerrain(terrain, cutouts);
    state.hasAppliedCutouts &= cutouts == state.cutoutsInUse && !state.cutoutFinder.busy();
    state.cutoutsInUse = std::move(cutouts);

    geo::Camera above = selectingView.camera();
    above.eye.heightM += sinkM(hasTerrain ? state.ground.get() : nullptr, above.eye, exaggeration);
    const DetailSettings& detail = scene.settings.detail;
    const size_t tileCacheBytes = std::min(maxBytes / 4, mostTileCacheBytes);
    const terrain::GroundLodRequest request{{above, selectingView.sizePx()},
                                            exaggeration,
                                            detail.terrainErrorPx * viewport.displayScale,
                                            detail.terrainCellPx * viewport.displayScale,
                                            std::min((maxBytes - tileCacheBytes) / bytesPerBlock, mostBlocks)};
    const auto before =
        std::exchange(state.ground, state.blocks.update(request, tileCacheBytes, state.cutoutFinder.jobs()));
    const terrain::HeightStatus& status = state.blocks.status();
    // An eye under the ground is lifted anew with every change of it.
    const bool liftChanged =
        hasTerrain && before != state.ground && sinkM(state.ground.get(), selectingView.camera().eye, exaggeration) > 0;
    const bool loading = status.busy || state.cutoutFinder.busy() || liftChanged;

    const bool isPicture = state.pacing.fadeSeconds == 0;
    if (!isPicture || !loading || cannotWait || !state.shown.mesh) {
        state.shown = state.meshes.update(state.ground, isPicture || !hasTerrain, state.pacing.fadeSeconds,
                                          state.pacing.uploadSeconds, nowS);
    }
    const terrain::GroundMesh& mesh = *state.shown.mesh;
    stats_ = {.busy = loading || !state.meshes.settled(),
              .needsRedraw = state.meshes.needsRedraw() || liftChanged,
              .awaitedBlocks = status.busy ? state.blocks.awaited() : 0,
              .triangles = mesh.triangles,
              .bytes = status.tileBytes + state.blocks.blockBytes() + mesh.bytes + state.store.bytes(),
              .problems = status.problems};
    state.hasAppliedCutouts |= !stats_.busy;
    for (const TerrainLayer& layer : scene.terrains) {
        if (layer.visible && !layer.problem.empty()) stats_.problems.push_back(layer.problem);
    }
    if (hasTerrain) stats_.seen = {mesh.ground, state.cutoutFinder.heightsOverGroundM(), !stats_.busy};

    // New heights make the next selection of tiles twice the work, and the mesh takes this long to show them anyway.
    const bool isStale =
        !state.extent || state.extent->ground != state.ground || state.extent->exaggeration != exaggeration;
    if (state.ground->range() == terrain::HeightRange{}) {
        state.extent.reset();
    } else if (isStale && nowS - state.extentSinceS >= state.pacing.fadeSeconds) {
        state.extent = std::make_shared<DrawnExtent>(state.ground, exaggeration);
        state.extentSinceS = nowS;
    } else {
        stats_.needsRedraw |= isStale;
    }
    FrameGround ground{state.shown.mesh, state.shown.morph, sinkM(mesh.ground.get(), scene.camera.eye, exaggeration)};
    ground.hasRelief = mesh.ground->range() != terrain::HeightRange{} || state.shown.morph < 1;
    ground.hidesFiles = ground.hasRelief && state.hasAppliedCutouts && ground.sinkM == 0;
    return {ground, state.extent};
}

}  // namespace geodrape::scene
