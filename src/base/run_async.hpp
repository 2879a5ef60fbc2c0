#pragma once

#include <future>

#include "base/jobs.hpp"

namespace geodrape::inline base {

/// Runs `work` on the pool and returns its future. Calls `wake` once the future holds a result or an exception.
template <class Work>
auto runAsync(JobPool& pool, const Wake& wake, Work work) {
    const auto task = std::make_shared<std::packaged_task<decltype(work())()>>(std::move(work));
    auto result = task->get_future();
    pool.submit([task, wake] {
        (*task)();
        if (wake) wake();
    });
    return result;
}

template <class Result>
bool isReady(const std::future<Result>& result) {
    return result.valid() && result.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

}  // namespace geodrape::inline base
