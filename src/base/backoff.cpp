#include "base/backoff.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace geodrape::inline base {

Backoff::Delay Backoff::delayAfter(int failures) const {
    return std::min(first * std::pow(growth, std::max(failures, 1) - 1), longest);
}

Backoff::Delay Backoff::jitteredDelayAfter(int failures) const {
    std::random_device entropy;
    return delayAfter(failures) * std::uniform_real_distribution(0.75, 1.0)(entropy);
}

}  // namespace geodrape::inline base
