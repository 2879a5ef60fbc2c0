#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/commands.hpp"
#include "app/startup.hpp"
#include "base/clock.hpp"
#include "base/platform/memory.hpp"
#include "demo/bench_data.hpp"
#include "render/headless_context.hpp"
#include "render/renderer.hpp"
#include "scene/streaming/frame_planner.hpp"

namespace geodrape::app {
namespace {

constexpr size_t cloudPoints = 6'000'000;

/// One benchmark: the generated data to load, and the camera's path over it.
struct Flight {
    std::string_view name;
    void (*fill)(scene::Workspace&);
    /// The camera at a share of the path, from 0 to 1.
    geo::Camera (*camera)(double);
};

void addMap(scene::Workspace& workspace) {
    workspace.loader.sources().addMap(
        "generated", tiles::makePaintedTileSource({.name = "generated", .maxZoom = 19}, demo::bench::paintMapTile,
                                                  workspace.services.tileSourceContext()));
}

void addLandscape(scene::Workspace& workspace) {
    addMap(workspace);
    workspace.scene.terrains.push_back({{UINT32_MAX, "generated"}, demo::bench::mountains()});
}

void addCloud(scene::Workspace& workspace) {
    addMap(workspace);
    const auto make = [](const models::OpenContext& context) { return demo::bench::makeCloud(cloudPoints, context); };
    workspace.loader.files().makeModels("generated", {make}, {.frame = false});
}

void addCity(scene::Workspace& workspace) {
    workspace.scene.vectors.push_back({{UINT32_MAX, "generated"},
                                       demo::bench::city(),
                                       std::make_shared<vectors::VectorStyle>(vectors::builtinStyle())});
}

geo::Geodetic northEastOfSite(double degrees, double heightM) {
    return {demo::bench::site.latDeg + degrees, demo::bench::site.lonDeg + degrees, heightM};
}

const auto benchFlights = std::to_array<Flight>({
    {"dive", addLandscape,
     [](double share) {
         return geo::Camera::lookingAt(northEastOfSite(0, 1500), 1.2e7 * std::pow(4000 / 1.2e7, share), 0,
                                       -90 + 55 * share * share);
     }},
    {"terrain", addLandscape, [](double share) { return geo::Camera{northEastOfSite(0.05 * share, 2900), 34, -18}; }},
    {"cloud", addCloud,
     [](double share) { return geo::Camera::lookingAt(northEastOfSite(0, 30), 750, 360 * share, -35); }},
    {"city", addCity, [](double share) { return geo::Camera{northEastOfSite(0.015 * share, 350), 34, -32}; }},
});

/// Plans and draws frames as the window does, but each frame ends only when the GPU is done.
std::vector<scene::FrameCost> fly(const Flight& flight, const Options& options, render::Renderer& renderer) {
    scene::Workspace workspace({.offline = true});
    scene::Scene& scene = workspace.scene;
    scene::Viewport& viewport = workspace.viewport;
    viewport.sizePx = options.sizePx.value_or(viewport.sizePx);
    scene.settings.cache.memoryMb = options.memoryMb.value_or(scene.settings.cache.memoryMb);
    flight.fill(workspace);
    waitForLoads(workspace, 0);

    std::vector<scene::FrameCost> costs;
    const int frames = options.frames > 0 ? options.frames : 300;
    // A short warm-up makes the driver compile its shaders. Nothing that it loads is kept.
    for (const int count : {frames / 10 + 1, frames}) {
        scene::FramePlanner planner(workspace.services, renderer.atlas(), renderer.groundStore(),
                                    renderer.automaticFiltering(), scene::FramePacing());
        scene.camera = flight.camera(0);
        renderer.draw(planner.settle(scene, viewport, options.timeoutSeconds));
        renderer.finish();
        scene::FrameCost start;
        renderer.addCosts(start);
        costs.clear();
        for (int frame = 1; frame <= count; ++frame) {
            const double startS = nowSeconds();
            scene.camera = flight.camera(1.0 * frame / count);
            renderer.draw(planner.plan(scene, viewport, startS));
            renderer.finish();
            costs.push_back(planner.cost());
            costs.back().frameMs = 1000 * (nowSeconds() - startS);
            renderer.addCosts(costs.back());
        }
    }
    return costs;
}

double peakMemoryMb() {
    return static_cast<double>(peakMemoryBytes()) / (1 << 20);
}

std::string formatBenchReport(std::string_view name, std::vector<scene::FrameCost> costs, bool asJson) {
    const scene::CostSummary all = scene::summarise(costs);
    std::erase_if(costs, [](const scene::FrameCost& cost) { return !cost.streaming; });
    const scene::CostSummary streaming = scene::summarise(costs);
    std::vector<std::string> steps;
    for (size_t i = 0; i < scene::stepNames.size(); ++i) {
        const double cpuMs = all.cpu.ms[i];
        const double gpuMs = all.gpu.ms[i];
        if (asJson) {
            steps.push_back(
                fmt::format(R"("{}": {{"cpu_ms": {:.3f}, "gpu_ms": {:.3f}}})", scene::stepNames[i], cpuMs, gpuMs));
        } else if (cpuMs + gpuMs >= 0.02) {
            steps.push_back(fmt::format("  {:<10}{:8.2f}{:8.2f}\n", scene::stepNames[i], cpuMs, gpuMs));
        }
    }
    const double streamedMb = static_cast<double>(all.mostMemoryBytes) / (1U << 20U);
    if (asJson) {
        return fmt::format(
            R"("{}": {{"frames": {}, "frame_ms": {{"p50": {:.3f}, "p99": {:.3f}}}, "streaming_frames": {}, )"
            R"("streaming_frame_ms": {{"p50": {:.3f}, "p99": {:.3f}}}, "uploads": {}, "draw_calls": {:.1f}, )"
            R"("streamed_mb": {:.1f}, "peak_mb": {:.1f}, "steps": {{{}}}}})",
            name, all.frames, all.p50Ms, all.p99Ms, streaming.frames, streaming.p50Ms, streaming.p99Ms, all.uploads,
            all.drawCalls, streamedMb, peakMemoryMb(), fmt::join(steps, ", "));
    }
    return fmt::format(
        "{}: {} frames, p50 {:.1f} ms, p99 {:.1f} ms; in the {} while data streamed, {:.1f} and {:.1f} ms\n"
        "  {} tiles uploaded, {:.0f} draw calls a frame, {:.0f} MB streamed, {:.0f} MB at the process's peak so far\n"
        "  step        CPU ms  GPU ms\n{}",
        name, all.frames, all.p50Ms, all.p99Ms, streaming.frames, streaming.p50Ms, streaming.p99Ms, all.uploads,
        all.drawCalls, streamedMb, peakMemoryMb(), fmt::join(steps, ""));
}

}  // namespace

ExitStatus runBench(const Options& options) {
    const render::HeadlessContext context;
    std::vector<std::string> members;
    for (const Flight& flight : benchFlights) {
        if (!options.flights.empty() && std::ranges::count(options.flights, flight.name) == 0) continue;
        render::Renderer renderer(context.driver());
        members.push_back(formatBenchReport(flight.name, fly(flight, options, renderer), options.json));
        if (!options.json) printAnswer(members.back());
    }
    if (options.json) printAnswer(fmt::format("{{{}}}\n", fmt::join(members, ", ")));
    return Done;
}

}  // namespace geodrape::app
