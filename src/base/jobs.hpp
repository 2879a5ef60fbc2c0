#pragma once

#include <functional>
#include <memory>

#include "base/platform/threads.hpp"

namespace geodrape::inline base {

/// A callback that wakes the frame loop, from any thread, because a result is ready.
using Wake = std::function<void()>;

/// A thread pool for short jobs, started in the order of submission. Its destructor drops the queued jobs and waits for
/// the running ones.
class JobPool {
public:
    /// With no threads, submit() runs each job at once, which keeps tests deterministic.
    explicit JobPool(unsigned threads = coreCount());
    ~JobPool();
    JobPool(const JobPool&) = delete;
    JobPool& operator=(const JobPool&) = delete;

    /// The job must not throw: it reports its own errors.
    void submit(std::function<void()> job);
    unsigned threadCount() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Calls body(index, worker) for each index below `count`, on all cores; `worker` is below coreCount(). The first
/// exception stops the remaining calls and is rethrown here.
void parallelFor(size_t count, const std::function<void(size_t index, unsigned worker)>& body);

}  // namespace geodrape::inline base
