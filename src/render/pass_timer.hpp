#pragma once

#include <deque>

#include "render/gl_objects.hpp"
#include "scene/frame_costs.hpp"

namespace geodrape::render {

/// Times the passes on the CPU and, if asked, on the GPU. It never waits for the GPU.
class PassTimer {
public:
    void beginFrame(bool timesGpu);
    /// Runs and times a pass. The pass returns its number of draw calls, which is passed on.
    template <class Pass>
    int time(scene::Step step, const Pass& pass) {
        scene::Stopwatch watch(cpu_);
        begin(step);
        const int result = pass();
        end(result > 0);
        watch.lap(step);
        return result;
    }

    const scene::StepTimes& cpu() const { return cpu_; }
    /// The times of the latest frame that the GPU has finished.
    const scene::StepTimes& gpu();

private:
    using Queries = std::vector<std::pair<scene::Step, GlQuery>>;

    void begin(scene::Step step);
    void end(bool hasDrawn);

    bool timesGpu_ = false;
    scene::StepTimes cpu_;
    scene::StepTimes gpu_;
    /// The pending timer queries of each frame, the oldest first.
    std::deque<Queries> waiting_;
};

}  // namespace geodrape::render
