#pragma once

#include <condition_variable>
#include <mutex>

#include "base/jobs.hpp"

namespace geodrape {

/// Carries wake-ups from any thread to a loop that sleeps, either here or in an event queue of its own.
class WakeSignal {
public:
    void raise();
    /// Returns at once if it was raised since the last wait.
    void wait(double atMostSeconds);
    /// Also calls `forward` on each raise, until another or none is set.
    void forwardTo(Wake forward);

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    bool raised_ = false;
    Wake forward_;
};

}  // namespace geodrape
