#include <atomic>
#include <catch2/catch.hpp>
#include <chrono>
#include <climits>
#include <latch>
#include <semaphore>
#include <thread>

#include "base/backoff.hpp"
#include "base/guarded_wake.hpp"
#include "base/timer.hpp"

namespace geodrape::test {

using namespace std::chrono_literals;

TEST_CASE("a back-off grows from its first delay to its longest, and jitter only shortens it") {
    const Backoff backoff{.first = 1s, .longest = 30s, .growth = 3};
    CHECK(backoff.delayAfter(1).count() == 1);
    CHECK(backoff.delayAfter(3).count() == 9);
    CHECK(backoff.delayAfter(5).count() == 30);
    CHECK(backoff.delayAfter(INT_MAX).count() == 30);
    for (int round = 0; round < 50; ++round) {
        const double delayS = backoff.jitteredDelayAfter(3).count();
        REQUIRE((delayS >= 6.75 && delayS <= 9));
    }
}

TEST_CASE("disconnecting a guarded wake waits for the call under way, and prevents later ones") {
    std::latch entered(1);
    std::atomic<int> finished = 0;
    GuardedWake wake([&] {
        entered.count_down();
        std::this_thread::sleep_for(20ms);
        ++finished;
    });
    const std::jthread worker([&] { wake(); });
    entered.wait();
    wake.disconnect();
    CHECK(finished == 1);
    wake();
    CHECK(finished == 1);
}

TEST_CASE("a timer fires once, at the time that was set last") {
    std::counting_semaphore<> fired(0);
    Timer timer([&] { fired.release(); });
    const Timer::Time start = std::chrono::steady_clock::now();
    timer.set(start + 1h);
    timer.set(start + 30ms);
    REQUIRE(fired.try_acquire_for(20s));
    CHECK(std::chrono::steady_clock::now() >= start + 30ms);
    CHECK_FALSE(fired.try_acquire_for(20ms));

    timer.set(start);
    CHECK(fired.try_acquire_for(20s));
    // The destructor does not wait for this.
    timer.set(start + 1h);
}

}  // namespace geodrape::test
