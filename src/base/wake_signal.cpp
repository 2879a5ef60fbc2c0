#include "base/wake_signal.hpp"

#include <chrono>

namespace geodrape::inline base {

void WakeSignal::raise() {
    const std::scoped_lock lock(mutex_);
    raised_ = true;
    changed_.notify_all();
    if (forward_) forward_();
}

void WakeSignal::wait(double atMostSeconds) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::duration<double>(atMostSeconds), [this] { return raised_; });
    raised_ = false;
}

void WakeSignal::forwardTo(Wake forward) {
    const std::scoped_lock lock(mutex_);
    forward_ = std::move(forward);
}

}  // namespace geodrape::inline base
