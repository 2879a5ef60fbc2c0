#include "scene/streaming/frame_planner.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <thread>

#include "base/clock.hpp"
#include "terrain/mesh/ground_mesh.hpp"

namespace geodrape::scene {
namespace {

constexpr size_t bytesPerMb = size_t{1} << 20U;

/// A file that is smaller than a texel of the finest loaded tile would be one blot of colour, so it shows its own
/// colours.
void uncoverFilesWithNoMap(Frame& frame) {
    double texelM = INFINITY;
    for (const FrameMap& map : frame.maps) {
        if (!map.table.empty())
            texelM = std::min(texelM, std::ldexp(geo::equatorLengthM / geo::tileSizePx, -map.table.finestFilled()));
    }
    // A small model is smaller than even a street map's texel, but is draped if the user chose that.
    constexpr double streetTexelM = 100;
    for (FrameFile& file : frame.files) {
        if (texelM > std::max(file.sizeM, streetTexelM)) file.style.colouring.mapShare = 0;
    }
}

double farthestSurfaceM(const Scene& scene, const Frame& frame) {
    double mostM = 0;
    if (frame.ground.mesh) {
        // A margin for buildings, and for the sag of the globe's flat triangles.
        constexpr double marginM = 300;
        const terrain::HeightRange range = frame.ground.mesh->ground->range();
        const double exaggeration = scene.appearance.relief.exaggeration;
        const auto horizonM = [&](double heightM) {
            const double overM = std::max(heightM - std::min(range.lowestM, 0.0) * exaggeration, 0.0) + marginM;
            return std::sqrt(overM * (overM + 2 * geo::equatorRadiusM));
        };
        mostM = horizonM(frame.groundView().camera().eye.heightM) + horizonM(range.highestM * exaggeration);
    }
    for (const FileLayer& file : scene.files) {
        const geo::OrientedBox bounds = scene.drawnBounds(file);
        if (file.visible)
            mostM = std::max(mostM, bounds.distanceTo(frame.view.eye()) + 4 * glm::length(bounds.halfSize));
    }
    return mostM;
}

}  // namespace

Frame FramePlanner::plan(const Scene& scene, const Viewport& viewport, double nowS, bool isLast) {
    cost_ = {};
    Stopwatch watch(cost_.cpu);
    applyCacheSettings(scene.settings.cache);
    Frame frame{viewport.view(scene), 0, scene.appearance, scene.settings.detail, viewport.displayScale};
    if (frame.detail.filtering == Filtering::Automatic) frame.detail.filtering = automatic_;
    const geo::View& selectingView = viewport.frozenView ? *viewport.frozenView : frame.view;
    const size_t budgetBytes = scene.settings.cache.memoryMb * bytesPerMb;
    const size_t drawingBytes = budgetBytes - (scene.measurements.empty() ? 0 : toolCacheBytes(budgetBytes));
    // Hidden maps count, so that they keep their tiles.
    const MemoryPlan memory = planMemory(drawingBytes, scene.maps.size(), FileStreamer::bytesIfWhole(scene),
                                         !scene.terrains.empty(), !scene.vectors.empty());

    StreamedFiles files = files_.update(scene, viewport, selectingView, memory.chunkBytes);
    frame.files = std::move(files.files);
    watch.lap(Step::Files);

    StreamedGround ground = ground_.update(scene, viewport, selectingView, memory.terrainBytes, isLast, nowS);
    frame.ground = ground.ground;
    frame.viewshed = scene.viewshed;
    watch.lap(Step::Terrain);

    const uint64_t uploadsBefore = maps_.stats().pager.uploads;
    const int mipLevels = frame.detail.filtering == Filtering::Bilinear ? 1 : tiles::tileMipLevels;
    StreamedMaps maps = maps_.update(scene, viewport, selectingView, std::move(files.mapSurfaces),
                                     std::move(ground.extent), memory, mipLevels, nowS);
    frame.maps = std::move(maps.maps);
    frame.detail.texelPx = static_cast<float>(maps.texelPx);
    watch.lap(Step::Tiles);
    cost_.cpu[Step::Tiles] -= cost_.cpu[Step::Selection] = maps_.stats().selectionMs;
    vectors_.update(scene, viewport, files.vectorSurfaces, memory.vectorBytes, nowS, frame);
    watch.lap(Step::Blocks);
    if (!scene.appearance.flat && !vectors_.stats().coversGround) uncoverFilesWithNoMap(frame);
    frame.atlasVersion = maps_.stats().pager.uploads;

    double nearestM = std::min(files.nearestM, geo::equatorRadiusM);
    if (frame.ground.mesh) {
        const geo::Geodetic eye = frame.groundView().camera().eye;
        const double groundM =
            frame.ground.mesh->ground->heightM(eye.latDeg, eye.lonDeg) * scene.appearance.relief.exaggeration;
        // A cliff may be far nearer than the ground beneath.
        nearestM = std::min(nearestM, (eye.heightM - groundM) / (frame.ground.hasRelief ? 64 : 1));
    }
    // A wall may be right before the eye.
    if (frame.buildings) nearestM = std::min(nearestM, 16.0);
    // Well short of the nearest surface, since at the picture's corners depth is less than distance.
    frame.nearM = std::max(nearestM / 16, 0.001);
    frame.farthestM = farthestSurfaceM(scene, frame);
    cost_.uploads = frame.atlasVersion - uploadsBefore;
    cost_.memoryBytes = maps_.stats().pager.slotsUsed * tiles::tileBytes(mipLevels) + ground_.stats().bytes +
                        vectors_.stats().bytes + files_.stats().cloudBytes + files_.stats().meshBytes;
    cost_.streaming = !settled();
    return frame;
}

Frame FramePlanner::planSmaller(const Scene& scene, const Viewport& viewport, double nowS, double scale) {
    if (scale == 1) return plan(scene, viewport, nowS);
    // With the display's scale in step, the same tiles, blocks and chunks are chosen, and nothing is loaded twice.
    Viewport smaller = viewport;
    smaller.sizePx = glm::max(glm::ivec2(glm::round(glm::dvec2(viewport.sizePx) * scale)), 1);
    const float shrink = static_cast<float>(smaller.sizePx.y) / static_cast<float>(viewport.sizePx.y);
    smaller.displayScale *= shrink;
    if (viewport.frozenView) smaller.frozenView = geo::View(viewport.frozenView->camera(), smaller.sizePx);
    // A cloud's cost follows its points, and not the pixels.
    Scene thinned = scene;
    thinned.settings.detail.pointGapPx /= shrink;
    Frame frame = plan(thinned, smaller, nowS);
    frame.detail.texelPx /= shrink;
    frame.stretchedToPx = viewport.sizePx;
    return frame;
}

Frame FramePlanner::settle(const Scene& scene, const Viewport& viewport, double atMostSeconds) {
    const double deadlineS = nowSeconds() + atMostSeconds;
    while (true) {
        const double leftSeconds = deadlineS - nowSeconds();
        const double startS = nowSeconds();
        Frame frame = plan(scene, viewport, startS, leftSeconds <= 0);
        if (settled() || leftSeconds <= 0) return frame;
        if (needsRedraw()) continue;
        // A plan for each thing that arrives would take a core from the workers.
        constexpr double longestPauseSeconds = 0.004;
        std::this_thread::sleep_for(
            std::chrono::duration<double>(std::min(2 * (nowSeconds() - startS), longestPauseSeconds)));
        services_.signal.wait(std::min(leftSeconds, 1.0));
    }
}

void FramePlanner::applyCacheSettings(const CacheSettings& settings) {
    if (applied_ == settings) return;
    services_.network.setConnectionsPerHost(settings.connections);
    services_.network.setDiskCacheBytes(settings.diskMb * bytesPerMb);
    applied_ = settings;
}

void FramePlanner::clearTiles() {
    services_.network.clearDiskCache();
    maps_.clear();
}

std::vector<std::string> FramePlanner::problems() const {
    std::vector<std::string> all;
    for (const auto* problems :
         {&maps_.stats().problems, &ground_.stats().problems, &files_.stats().problems, &vectors_.stats().problems}) {
        for (const std::string& problem : *problems) {
            if (std::ranges::count(all, problem) == 0) all.push_back(problem);
        }
    }
    return all;
}

}  // namespace geodrape::scene
