#include "scene/frame_costs.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/clock.hpp"

namespace geodrape::scene {

void StepTimes::add(const StepTimes& other, double weight) {
    for (size_t i = 0; i < ms.size(); ++i) ms[i] += other.ms[i] * weight;
}

Stopwatch::Stopwatch(StepTimes& times) : times_(times), lastS_(nowSeconds()) {}

void Stopwatch::lap(Step step) {
    const double beforeS = std::exchange(lastS_, nowSeconds());
    times_[step] += 1000 * (lastS_ - beforeS);
}

CostSummary summarise(std::span<const FrameCost> costs) {
    CostSummary summary{costs.size()};
    if (costs.empty()) return summary;
    const auto count = static_cast<double>(costs.size());
    std::vector<double> frameMs;
    for (const FrameCost& cost : costs) {
        frameMs.push_back(cost.frameMs);
        summary.cpu.add(cost.cpu, 1 / count);
        summary.gpu.add(cost.gpu, 1 / count);
        summary.drawCalls += cost.drawCalls / count;
        summary.uploads += cost.uploads;
        summary.mostMemoryBytes = std::max(summary.mostMemoryBytes, cost.memoryBytes);
    }
    std::ranges::sort(frameMs);
    const auto percentile = [&](double share) { return frameMs[static_cast<size_t>(std::ceil(share * count)) - 1]; };
    summary.p50Ms = percentile(0.5);
    summary.p99Ms = percentile(0.99);
    return summary;
}

}  // namespace geodrape::scene
