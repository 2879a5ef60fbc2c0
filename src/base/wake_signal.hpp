#pragma once

#include <condition_variable>
#include <mutex>

#include "base/jobs.hpp"

namespace geodrape::inline base {

/// Lets any thread wake a loop that sleeps, either in wait() or in its own event queue (see forwardTo()).
class WakeSignal {
public:
    void raise();
    /// Returns at once if raise() was called since the last wait.
    void wait(double atMostSeconds);
    /// Makes raise() also call `forward`. An empty function turns that off.
    void forwardTo(Wake forward);

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    bool raised_ = false;
    Wake forward_;
};

}  // namespace geodrape::inline base
