#pragma once

#include <mutex>
#include <utility>

#include "base/jobs.hpp"

namespace geodrape::inline base {

/// A Wake (a callback that wakes the frame loop) for jobs that may outlive the loop that they wake. The jobs share it,
/// and their owner disconnects it.
class GuardedWake {
public:
    explicit GuardedWake(Wake wake) : wake_(std::move(wake)) {}

    /// Calls the Wake, unless it is empty or disconnected. The Wake must not call back into this object.
    void operator()() const {
        const std::scoped_lock lock(mutex_);
        if (wake_) wake_();
    }

    /// Waits for a call that is under way. Once it returns, the Wake is never called again.
    void disconnect() {
        const std::scoped_lock lock(mutex_);
        wake_ = nullptr;
    }

private:
    mutable std::mutex mutex_;
    Wake wake_;
};

}  // namespace geodrape::inline base
