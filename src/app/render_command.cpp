#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/commands.hpp"
#include "app/startup.hpp"
#include "base/atomic_file.hpp"
#include "base/clock.hpp"
#include "base/platform/memory.hpp"
#include "base/platform/process.hpp"
#include "render/headless_context.hpp"
#include "render/renderer.hpp"
#include "scene/camera/ground_camera.hpp"
#include "scene/camera/view_modes.hpp"
#include "scene/inputs.hpp"
#include "scene/streaming/frame_planner.hpp"
#include "ui/overlays/picture_overlay.hpp"

namespace geodrape::app {
namespace {

/// Why the picture lacks something, as sentences. None if it is complete.
std::vector<std::string> whatIsMissing(const scene::Scene& scene, const scene::FramePlanner& planner,
                                       double waitedSeconds) {
    std::vector<std::string> causes = planner.problems();

    for (const scene::MapLayer& map : scene.maps) {
        const bool opening = !map.tileSource && map.problem.empty();
        if (!opening && !(map.shown() && map.tileSource->status().busy)) continue;
        causes.push_back(
            fmt::format("{}: tiles were still missing after {:g} s", tiles::withoutSecrets(map.source), waitedSeconds));
    }
    for (const scene::TerrainLayer& layer : scene.terrains) {
        const bool opening = !layer.heights && layer.problem.empty();
        if (opening || planner.groundStats().busy)
            causes.push_back(fmt::format("{}: heights were still missing after {:g} s",
                                         tiles::withoutSecrets(layer.source), waitedSeconds));
    }
    for (const scene::VectorLayer& layer : scene.vectors) {
        const bool opening = !layer.data && layer.problem.empty();
        if (!layer.problem.empty()) causes.push_back(layer.problem);
        if (opening || std::ranges::count(planner.vectors().stats().waiting, layer.id) > 0)
            causes.push_back(fmt::format("{}: vectors were still missing after {:g} s",
                                         tiles::withoutSecrets(layer.source), waitedSeconds));
    }
    for (const scene::FileLayer& file : scene.files) {
        if (planner.fileStats().loading == 0) break;
        causes.push_back(
            fmt::format("{}: parts were still loading after {:g} s", file.model.request.name, waitedSeconds));
    }
    return causes;
}

/// The camera may have to move once the ground's heights are known, and then sees other ground.
scene::Frame settleOverGround(scene::Scene& scene, scene::Viewport& viewport, scene::FramePlanner& planner,
                              double deadlineS) {
    constexpr int mostMoves = 5;
    for (int moves = 0;; ++moves) {
        scene::Frame frame = planner.settle(scene, viewport, deadlineS - nowSeconds());
        viewport.seen = planner.groundStats().seen;
        const bool isAimed = viewport.aim.has_value();
        const double beforeM = scene.camera.eye.heightM;
        if (moves == mostMoves || !scene::followGround(scene, viewport, false)) return frame;
        if (isAimed || moves > 0) continue;
        log(LogLevel::Warning,
            fmt::format("the camera was in the ground, and is lifted by {:.1f} m", scene.camera.eye.heightM - beforeM));
    }
}

/// Computes a project's measurements. Returns whether all were done in time.
bool runMeasurements(scene::MeasurementRunner& runner, scene::Services& services, double deadlineS) {
    for (runner.update(); runner.busy() && nowSeconds() < deadlineS; runner.update()) services.signal.wait(0.1);
    return !runner.busy();
}

std::vector<scene::FrameCost> timeFrames(scene::Scene& scene, const scene::Viewport& viewport,
                                         scene::FramePlanner& planner, render::Renderer& renderer, int count) {
    std::vector<scene::FrameCost> costs;
    for (int i = 0; i < count; ++i) {
        const double startS = nowSeconds();
        scene.camera.headingDeg += 0.02;
        renderer.draw(planner.plan(scene, viewport, startS));
        renderer.finish();
        costs.push_back({1000 * (nowSeconds() - startS)});
    }
    return costs;
}

std::string statsJson(double settleMs, const scene::CostSummary& frames, int drawCalls) {
    std::string json = fmt::format(R"({{"settle_ms": {:.1f}, "draw_calls": {})", settleMs, drawCalls);
    if (frames.frames > 0)
        json += fmt::format(R"(, "frame_ms": {{"p50": {:.3f}, "p99": {:.3f}}})", frames.p50Ms, frames.p99Ms);
    return json + "}\n";
}

}  // namespace

ExitStatus runRender(const Options& options) {
    // A picture follows from the command line alone, but it respects the user's limits on disk and network.
    scene::Settings settings;
    const scene::CacheSettings stored = storedSettings(options).cache;
    settings.cache.diskMb = stored.diskMb;
    settings.cache.connections = stored.connections;
    scene::Workspace workspace(networkOptionsFor(options, settings));
    scene::Scene& scene = workspace.scene;
    scene::Viewport& viewport = workspace.viewport;
    scene.settings = settings;
    beginScene(workspace, options);

    const render::HeadlessContext context;
    render::Renderer renderer(context.driver());
    scene::FramePlanner planner(workspace.services, renderer.atlas(), renderer.groundStore(),
                                renderer.automaticFiltering(), scene::FramePacing::forPicture());
    // Until the files are open the camera may yet move, and no tile should be fetched in vain.
    waitForLoads(workspace, 0);
    scene::refuseToOverwrite(options.outputPath, scene::inputsOf(scene));
    const double deadlineS = nowSeconds() + options.timeoutSeconds;
    // A map that is slow to open leaves the others time for their tiles.
    waitForLoads(workspace, options.timeoutSeconds * 0.75);
    scene::MeasurementRunner runner(scene, viewport, workspace.services);
    const bool isMeasured = runMeasurements(runner, workspace.services, deadlineS - options.timeoutSeconds / 4);
    scene::Frame frame = settleOverGround(scene, viewport, planner, deadlineS);
    if (scene.viewMode != scene::ViewMode::Free) {
        // Only now is it known which ground the camera looks at.
        scene.camera = scene::constrainToViewMode(scene.camera, scene, viewport);
        frame = settleOverGround(scene, viewport, planner, deadlineS);
    }
    // Return the memory that loading has freed, or it would add to the peak, which comes with drawing.
    releaseFreedMemory();
    renderer.drawFinished(frame);
    for (const auto& [layer, warning] : planner.vectors().stats().warnings) log(LogLevel::Warning, warning);
    std::vector<std::string> missing = whatIsMissing(scene, planner, options.timeoutSeconds);
    if (!isMeasured) missing.emplace_back("some measurements had no answer in time");
    const int drawCalls = renderer.drawCalls();
    if (!scene.appearance.flat) ui::paintOverPicture(scene, viewport, runner, renderer.picker(), false);
    const formats::Image picture = renderer.readPicture();
    const double settleMs = 1000 * secondsSinceProcessStart();
    writeFileAtomically(options.outputPath, formats::encodePng(picture));

    const scene::CostSummary frames = scene::summarise(timeFrames(scene, viewport, planner, renderer, options.frames));
    if (!options.statsPath.empty()) {
        writeFileAtomically(options.statsPath, asBytes(statsJson(settleMs, frames, drawCalls)));
    }
    waitForLoads(workspace, 0);
    for (const std::string& cause : missing) log(LogLevel::Error, "the picture is incomplete: " + cause);
    return missing.empty() ? Done : Incomplete;
}

}  // namespace geodrape::app
