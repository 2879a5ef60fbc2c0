#pragma once

#include <deque>

#include "render/gl_objects.hpp"
#include "scene/frame_costs.hpp"

namespace geodrape {

/// Times the passes on the CPU and, if asked, on the GPU. It never waits for the GPU.
class PassTimer {
public:
    void beginFrame(bool timesGpu);
    /// Runs and times a pass. The pass returns its number of draw calls, which is passed on.
    template <class Pass>
    int time(Step step, const Pass& pass) {
        Stopwatch watch(cpu_);
        begin(step);
        const int result = pass();
        end(result > 0);
        watch.lap(step);
        return result;
    }

    const StepTimes& cpu() const { return cpu_; }
    /// The times of the latest frame that the GPU has finished.
    const StepTimes& gpu();

private:
    using Queries = std::vector<std::pair<Step, GlQuery>>;

    void begin(Step step);
    void end(bool hasDrawn);

    bool timesGpu_ = false;
    StepTimes cpu_;
    StepTimes gpu_;
    /// The pending timer queries of each frame, the oldest first.
    std::deque<Queries> waiting_;
};

}  // namespace geodrape
