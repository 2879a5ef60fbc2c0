#pragma once

#include <cmath>
#include <cstdint>

namespace geodrape::test {

/// Seeded numbers for property tests, the same on every machine (SplitMix64).
class Random {
public:
    explicit Random(uint64_t seed) : state_(seed) {}

    uint64_t bits() {
        uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ mixed >> 30U) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ mixed >> 27U) * 0x94D049BB133111EB;
        return mixed ^ mixed >> 31U;
    }
    uint32_t below(uint32_t limit) { return static_cast<uint32_t>(bits() % limit); }
    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(bits() >> 11U) * 0x1p-53;
    }
    /// Log-uniform: every order of magnitude is equally likely.
    double logBetween(double low, double high) { return std::exp(between(std::log(low), std::log(high))); }

private:
    uint64_t state_;
};

}  // namespace geodrape::test
