#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace geodrape {

/// The steps of a frame: those of planning, then the passes.
enum class Step { Files, Terrain, Selection, Tiles, Blocks, Ground, Meshes, Points, Vectors, Buildings, Drape, Labels };
constexpr auto stepNames =
    std::to_array<std::string_view>({"files", "terrain", "selection", "tiles", "blocks", "ground", "meshes", "points",
                                     "vectors", "buildings", "drape", "labels"});

struct StepTimes {
    std::array<double, stepNames.size()> ms{};

    double& operator[](Step step) { return ms.at(static_cast<size_t>(step)); }
    void add(const StepTimes& other, double weight = 1);
};

/// Gives each step the time since the step before.
class Stopwatch {
public:
    explicit Stopwatch(StepTimes& times);
    void lap(Step step);

private:
    StepTimes& times_;
    double lastS_;
};

struct FrameCost {
    double frameMs = 0;
    StepTimes cpu;
    /// Of a frame or two earlier, since nothing waits for the GPU.
    StepTimes gpu;
    /// Of map tiles.
    uint64_t uploads = 0;
    int drawCalls = 0;
    /// Of streamed data.
    size_t memoryBytes = 0;
    /// Whether data was on its way.
    bool streaming = false;
};

struct CostSummary {
    size_t frames = 0;
    double p50Ms = 0;
    double p99Ms = 0;
    /// These three are means.
    StepTimes cpu;
    StepTimes gpu;
    double drawCalls = 0;
    uint64_t uploads = 0;
    size_t mostMemoryBytes = 0;
};

CostSummary summarise(std::span<const FrameCost> costs);

}  // namespace geodrape
