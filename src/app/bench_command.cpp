#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>

#include "app/commands.hpp"
#include "app/startup.hpp"
#include "base/clock.hpp"
#include "demo/bench_data.hpp"
#include "render/headless_context.hpp"
#include "render/renderer.hpp"
#include "scene/streaming/frame_planner.hpp"

namespace geodrape {
namespace {

constexpr size_t cloudPoints = 6'000'000;

/// One benchmark: the generated data to load, and the camera's path over it.
struct Flight {
    std::string_view name;
    void (*fill)(Workspace&);
    /// The camera at a share of the path, from 0 to 1.
    Camera (*camera)(double);
};

void addMap(Workspace& workspace) {
    workspace.loader.addMap("generated", makePaintedTileSource({.name = "generated", .maxZoom = 19}, bench::paintMapTile,
                                                         workspace.services.feedContext()));
}

void addLandscape(Workspace& workspace) {
    addMap(workspace);
    workspace.scene.terrains.push_back({{UINT32_MAX, "generated"}, bench::mountains()});
}

void addCloud(Workspace& workspace) {
    addMap(workspace);
    const auto make = [](const OpenContext& context) { return bench::makeCloud(cloudPoints, context); };
    workspace.loader.makeModels("generated", {make}, {.frame = false});
}

void addCity(Workspace& workspace) {
    workspace.scene.vectors.push_back(
        {{UINT32_MAX, "generated"}, bench::city(), std::make_shared<VectorStyle>(builtinStyle())});
}

Geodetic northEastOfSite(double degrees, double heightM) {
    return {bench::site.latDeg + degrees, bench::site.lonDeg + degrees, heightM};
}

const auto benchFlights = std::to_array<Flight>({
    {"dive", addLandscape,
     [](double share) {
         return Camera::lookingAt(northEastOfSite(0, 1500), 1.2e7 * std::pow(4000 / 1.2e7, share), 0,
                                  -90 + 55 * share * share);
     }},
    {"terrain", addLandscape, [](double share) { return Camera{northEastOfSite(0.05 * share, 2900), 34, -18}; }},
    {"cloud", addCloud, [](double share) { return Camera::lookingAt(northEastOfSite(0, 30), 750, 360 * share, -35); }},
    {"city", addCity, [](double share) { return Camera{northEastOfSite(0.015 * share, 350), 34, -32}; }},
});

/// Plans and draws frames as the window does, but each frame ends only when the GPU is done.
std::vector<FrameCost> fly(const Flight& flight, const Options& options, Renderer& renderer) {
    Workspace workspace({.offline = true});
    Scene& scene = workspace.scene;
    scene.sizePx = options.sizePx.value_or(scene.sizePx);
    scene.settings.cache.memoryMb = options.memoryMb.value_or(scene.settings.cache.memoryMb);
    flight.fill(workspace);
    waitForLoads(workspace.loader, 0);

    std::vector<FrameCost> costs;
    const int frames = options.frames > 0 ? options.frames : 300;
    // A short warm-up makes the driver compile its shaders. Nothing that it loads is kept.
    for (const int count : {frames / 10 + 1, frames}) {
        FramePlanner planner(workspace.services, renderer.atlas(), renderer.groundStore(),
                             renderer.automaticFiltering(), FramePacing());
        scene.camera = flight.camera(0);
        renderer.draw(planner.settle(scene, options.timeoutSeconds));
        renderer.finish();
        FrameCost start;
        renderer.addCosts(start);
        costs.clear();
        for (int frame = 1; frame <= count; ++frame) {
            const double startS = nowSeconds();
            scene.camera = flight.camera(1.0 * frame / count);
            renderer.draw(planner.plan(scene, startS));
            renderer.finish();
            costs.push_back(planner.cost());
            costs.back().frameMs = 1000 * (nowSeconds() - startS);
            renderer.addCosts(costs.back());
        }
    }
    return costs;
}

double peakMemoryMb() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / 1024;
}

std::string formatBenchReport(std::string_view name, std::vector<FrameCost> costs, bool asJson) {
    const CostSummary all = summarise(costs);
    std::erase_if(costs, [](const FrameCost& cost) { return !cost.streaming; });
    const CostSummary streaming = summarise(costs);
    std::vector<std::string> steps;
    for (size_t i = 0; i < stepNames.size(); ++i) {
        const double cpuMs = all.cpu.ms[i];
        const double gpuMs = all.gpu.ms[i];
        if (asJson) {
            steps.push_back(fmt::format(R"("{}": {{"cpu_ms": {:.3f}, "gpu_ms": {:.3f}}})", stepNames[i], cpuMs, gpuMs));
        } else if (cpuMs + gpuMs >= 0.02) {
            steps.push_back(fmt::format("  {:<10}{:8.2f}{:8.2f}\n", stepNames[i], cpuMs, gpuMs));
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
    const HeadlessContext context;
    std::vector<std::string> members;
    for (const Flight& flight : benchFlights) {
        if (!options.flights.empty() && std::ranges::count(options.flights, flight.name) == 0) continue;
        Renderer renderer(context.driver());
        members.push_back(formatBenchReport(flight.name, fly(flight, options, renderer), options.json));
        if (!options.json) printAnswer(members.back());
    }
    if (options.json) printAnswer(fmt::format("{{{}}}\n", fmt::join(members, ", ")));
    return Done;
}

}  // namespace geodrape
