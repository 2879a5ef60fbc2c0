#pragma once

#include <chrono>
#include <thread>

namespace geodrape::test {

/// Waits for what other threads do. The limit is generous, since only a failing test meets it.
template <class Condition>
bool eventually(const Condition& holds, std::chrono::seconds limit = std::chrono::seconds(60)) {
    const auto deadline = std::chrono::steady_clock::now() + limit;
    while (!holds()) {
        if (std::chrono::steady_clock::now() > deadline) return false;
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    return true;
}

}  // namespace geodrape::test
