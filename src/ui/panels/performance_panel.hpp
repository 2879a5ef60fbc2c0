#pragma once

#include <vector>

#include "scene/frame_costs.hpp"
#include "scene/settings.hpp"

namespace geodrape {

/// The panel with the timings of the latest frames, and the target frame rate.
class PerformancePanel {
public:
    static constexpr const char* tab = "Performance";

    void note(const FrameCost& cost);
    void show(DetailSettings& detail) const;

private:
    void showPlot(const CostSummary& summary, int targetFps) const;

    /// The oldest first.
    std::vector<FrameCost> costs_;
};

}  // namespace geodrape
