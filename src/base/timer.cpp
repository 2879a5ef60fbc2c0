#include "base/timer.hpp"

namespace geodrape::inline base {

void Timer::set(Time time) {
    const std::scoped_lock lock(mutex_);
    if (time >= std::exchange(time_, time)) return;
    if (!std::exchange(isStarted_, true)) thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
    broughtForward_.notify_one();
}

void Timer::run(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (!stop.stop_requested()) {
        const Time awaited = time_;
        const auto isSooner = [&] { return time_ < awaited; };
        if (awaited == Time::max()) {
            broughtForward_.wait(lock, stop, isSooner);
        } else if (std::chrono::steady_clock::now() < awaited) {
            broughtForward_.wait_until(lock, stop, awaited, isSooner);
        } else {
            time_ = Time::max();
            lock.unlock();
            callback_();
            lock.lock();
        }
    }
}

}  // namespace geodrape::inline base
