#pragma once

#include <chrono>

namespace geodrape::inline base {

/// An exponential back-off: how long to wait before retrying something that keeps failing.
struct Backoff {
    using Delay = std::chrono::duration<double>;

    Delay first;
    Delay longest;
    /// How many times longer each delay is than the one before.
    double growth = 2;

    /// The delay after `failures` failures in a row, counted from 1.
    Delay delayAfter(int failures) const;
    /// A random delay between three quarters of delayAfter() and all of it, so that a server's clients do not all
    /// return at once.
    Delay jitteredDelayAfter(int failures) const;
};

}  // namespace geodrape::inline base
