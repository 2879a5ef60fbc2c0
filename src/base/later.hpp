#pragma once

#include <future>

#include "base/jobs.hpp"

namespace geodrape {

/// Runs the work on the pool, and wakes once its result, or what it threw, can be had.
template <class Work>
auto runLater(JobPool& pool, const Wake& wake, Work work) {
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

}  // namespace geodrape
