#pragma once

#include <functional>
#include <memory>

namespace geodrape {

/// Tells the frame loop, from any thread, that there is something new to pick up.
using Wake = std::function<void()>;

/// The cores that this process may use.
unsigned coreCount();

/// Worker threads for short jobs, taken in order. Destroying it drops the waiting jobs and waits for the running.
class JobPool {
public:
    /// With no threads, submit() runs each job at once, which keeps tests deterministic.
    explicit JobPool(unsigned threads = coreCount());
    ~JobPool();
    JobPool(const JobPool&) = delete;
    JobPool& operator=(const JobPool&) = delete;

    /// A job reports its own faults: it must not throw.
    void submit(std::function<void()> job);
    unsigned threadCount() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Calls body(index, worker) for each index below count on all cores, with worker below coreCount().
/// The first exception stops the rest and is thrown again here.
void parallelFor(size_t count, const std::function<void(size_t index, unsigned worker)>& body);

}  // namespace geodrape
