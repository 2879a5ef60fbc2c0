#pragma once

#include <vector>

#include "scene/frame_costs.hpp"
#include "scene/settings.hpp"

namespace geodrape::ui {

/// The panel with the timings of the latest frames, and the target frame rate.
class PerformancePanel {
public:
    static constexpr const char* tab = "Performance";

    void note(const scene::FrameCost& cost);
    void show(scene::DetailSettings& detail) const;

private:
    void showPlot(const scene::CostSummary& summary, int targetFps) const;

    /// The timings of the latest frames, the oldest first.
    std::vector<scene::FrameCost> costs_;
};

}  // namespace geodrape::ui
