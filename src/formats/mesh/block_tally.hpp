#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <vector>

namespace geodrape::formats {

/// Counts the valid and invalid points of a cloud. Each block counts once, however often it is read. Thread-safe.
class BlockTally {
public:
    void note(size_t block, uint64_t good, uint64_t bad) {
        const std::scoped_lock lock(mutex_);
        blocks_[block] = {good, bad};
    }

    /// The number of valid and invalid points together.
    uint64_t records() const {
        const Counts sum = total();
        return sum.good + sum.bad;
    }

    size_t blocksRead() const {
        const std::scoped_lock lock(mutex_);
        return blocks_.size();
    }

    std::vector<std::string> warnings() const {
        const uint64_t bad = total().bad;
        if (bad == 0) return {};
        return {"Points without a usable position are left out: " + std::to_string(bad) + "."};
    }

private:
    struct Counts {
        uint64_t good = 0;
        uint64_t bad = 0;
    };

    Counts total() const {
        const std::scoped_lock lock(mutex_);
        Counts sum;
        for (const auto& [block, counts] : blocks_) sum = {sum.good + counts.good, sum.bad + counts.bad};
        return sum;
    }

    mutable std::mutex mutex_;
    std::map<size_t, Counts> blocks_;
};

}  // namespace geodrape::formats
