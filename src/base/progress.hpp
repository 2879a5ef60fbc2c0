#pragma once

#include <atomic>

#include "base/error.hpp"

namespace geodrape {

/// Shared between a long job, which reports, and whoever watches and may cancel it.
class Progress {
public:
    /// `stage` is a literal such as "Reading"; `share` is of the whole job, 0 to 1. Throws Cancelled.
    void report(const char* stage, double share) {
        throwIfCancelled();
        stage_ = stage;
        share_ = share;
    }
    void throwIfCancelled() const {
        if (cancelled_) throw Cancelled();
    }

    void cancel() { cancelled_ = true; }
    /// For the next job, once the last has ended.
    void reset() {
        cancelled_ = false;
        share_ = 0;
    }
    bool cancelled() const { return cancelled_; }
    const char* stage() const { return stage_; }
    double share() const { return share_; }

private:
    std::atomic<const char*> stage_ = "Opening";
    std::atomic<double> share_ = 0;
    std::atomic<bool> cancelled_ = false;
};

}  // namespace geodrape
