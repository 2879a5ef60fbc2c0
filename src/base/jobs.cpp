#include "base/jobs.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <vector>

namespace geodrape::inline base {

struct JobPool::State {
    std::mutex mutex;
    std::condition_variable_any changed;
    std::deque<std::function<void()>> waiting;
    std::vector<std::jthread> threads;

    void work(const std::stop_token& stop) {
        // Drawing goes before loading.
        lowerThreadPriority();
        while (true) {
            std::unique_lock lock(mutex);
            changed.wait(lock, stop, [this] { return !waiting.empty(); });
            if (stop.stop_requested()) return;
            const std::function<void()> job = std::move(waiting.front());
            waiting.pop_front();
            lock.unlock();
            job();
        }
    }
};

JobPool::JobPool(unsigned threads) : state_(std::make_unique<State>()) {
    for (unsigned i = 0; i < threads; ++i) {
        state_->threads.emplace_back([state = state_.get()](const std::stop_token& stop) { state->work(stop); });
    }
}

JobPool::~JobPool() {
    for (std::jthread& thread : state_->threads) thread.request_stop();
    for (std::jthread& thread : state_->threads) thread.join();
}

void JobPool::submit(std::function<void()> job) {
    if (state_->threads.empty()) return job();
    {
        const std::scoped_lock lock(state_->mutex);
        state_->waiting.push_back(std::move(job));
    }
    state_->changed.notify_one();
}

unsigned JobPool::threadCount() const {
    return static_cast<unsigned>(state_->threads.size());
}

void parallelFor(size_t count, const std::function<void(size_t, unsigned)>& body) {
    std::atomic<size_t> next = 0;
    std::atomic_flag failed;
    std::exception_ptr failure;
    const auto work = [&](unsigned worker) {
        try {
            for (size_t index = next++; index < count && !failed.test(); index = next++) body(index, worker);
        } catch (...) {
            if (!failed.test_and_set()) failure = std::current_exception();
        }
    };
    {
        std::vector<std::jthread> others;
        for (unsigned worker = 1; worker < std::min<size_t>(coreCount(), count); ++worker) {
            others.emplace_back(work, worker);
        }
        work(0);
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace geodrape::inline base
