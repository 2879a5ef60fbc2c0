#include "render/pass_timer.hpp"

#include <algorithm>

namespace geodrape::render {

void PassTimer::beginFrame(bool timesGpu) {
    constexpr size_t maxPendingFrames = 8;
    timesGpu_ = timesGpu;
    cpu_ = {};
    if (!timesGpu) return waiting_.clear();
    if (waiting_.size() == maxPendingFrames) waiting_.pop_front();
    waiting_.emplace_back();
}

void PassTimer::begin(scene::Step step) {
    if (!timesGpu_) return;
    GLuint name = 0;
    glCreateQueries(GL_TIME_ELAPSED, 1, &name);
    waiting_.back().emplace_back(step, GlQuery(name));
    glBeginQuery(GL_TIME_ELAPSED, name);
}

void PassTimer::end(bool hasDrawn) {
    if (!timesGpu_) return;
    glEndQuery(GL_TIME_ELAPSED);
    if (!hasDrawn) waiting_.back().pop_back();
}

const scene::StepTimes& PassTimer::gpu() {
    const auto read = [](const GlQuery& query, GLenum what) {
        GLuint64 value = 0;
        glGetQueryObjectui64v(query.name(), what, &value);
        return value;
    };
    const auto isDone = [&](const auto& pass) { return read(pass.second, GL_QUERY_RESULT_AVAILABLE) != 0; };
    for (; !waiting_.empty() && std::ranges::all_of(waiting_.front(), isDone); waiting_.pop_front()) {
        gpu_ = {};
        for (const auto& [step, query] : waiting_.front())
            gpu_[step] += static_cast<double>(read(query, GL_QUERY_RESULT)) / 1e6;
    }
    return gpu_;
}

}  // namespace geodrape::render
