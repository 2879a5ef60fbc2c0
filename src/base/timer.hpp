#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>
#include <utility>

namespace geodrape::inline base {

/// A one-shot timer that calls back on a thread of its own, which starts when the timer is first set. Thread-safe.
/// Its destructor waits for a running callback, so do not destroy it while holding a lock that the callback takes.
class Timer {
public:
    using Time = std::chrono::steady_clock::time_point;

    /// The callback may set the timer again.
    explicit Timer(std::function<void()> callback) : callback_(std::move(callback)) {}

    /// Replaces any time that was set before. Time::max() turns the timer off.
    void set(Time time);

private:
    void run(const std::stop_token& stop);

    std::function<void()> callback_;
    std::mutex mutex_;
    std::condition_variable_any broughtForward_;
    Time time_ = Time::max();
    /// Kept apart from `thread_`, which the destructor changes while the callback may be calling set().
    bool isStarted_ = false;
    /// Declared last, so that it is joined before the other members are destroyed.
    std::jthread thread_;
};

}  // namespace geodrape::inline base
