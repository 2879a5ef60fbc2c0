#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace geodrape::scene {

/// The timed steps of a frame. Those before `Ground` are planning on the CPU: meshes and clouds, terrain, map tile
/// selection, map tile paging, and vector layers (`Blocks`). The rest are render passes.
enum class Step { Files, Terrain, Selection, Tiles, Blocks, Ground, Meshes, Points, Vectors, Buildings, Drape, Labels };
constexpr auto stepNames =
    std::to_array<std::string_view>({"files", "terrain", "selection", "tiles", "blocks", "ground", "meshes", "points",
                                     "vectors", "buildings", "drape", "labels"});

/// Milliseconds for each step.
struct StepTimes {
    std::array<double, stepNames.size()> ms{};

    double& operator[](Step step) { return ms.at(static_cast<size_t>(step)); }
    void add(const StepTimes& other, double weight = 1);
};

/// Times consecutive steps: each lap() adds the time since the previous one to a step.
class Stopwatch {
public:
    explicit Stopwatch(StepTimes& times);
    void lap(Step step);

private:
    StepTimes& times_;
    double lastS_;
};

/// What one frame took, for the Performance panel and the benchmark.
struct FrameCost {
    double frameMs = 0;
    StepTimes cpu;
    /// These times are a frame or two old, since nothing waits for the GPU.
    StepTimes gpu;
    /// The number of map tiles uploaded to the atlas.
    uint64_t uploads = 0;
    int drawCalls = 0;
    /// The memory that streamed data takes.
    size_t memoryBytes = 0;
    /// Whether data was still loading.
    bool streaming = false;
};

/// Statistics over many frames.
struct CostSummary {
    size_t frames = 0;
    double p50Ms = 0;
    double p99Ms = 0;
    /// `cpu`, `gpu` and `drawCalls` are means per frame.
    StepTimes cpu;
    StepTimes gpu;
    double drawCalls = 0;
    uint64_t uploads = 0;
    size_t mostMemoryBytes = 0;
};

CostSummary summarise(std::span<const FrameCost> costs);

}  // namespace geodrape::scene
