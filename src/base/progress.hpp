#pragma once

#include <atomic>

#include "base/error.hpp"

namespace geodrape::inline base {

/// The progress and the cancel flag of a long job, shared between the job and the thread that watches it.
class Progress {
public:
    /// `stage` is a string literal such as "Reading". `fraction` covers the whole job, from 0 to 1. Throws Cancelled.
    void report(const char* stage, double fraction) {
        throwIfCancelled();
        stage_ = stage;
        fraction_ = fraction;
    }
    void throwIfCancelled() const {
        if (cancelled_) throw Cancelled();
    }

    void cancel() { cancelled_ = true; }
    /// Prepares for another job. The previous one must have ended.
    void reset() {
        cancelled_ = false;
        fraction_ = 0;
    }
    bool cancelled() const { return cancelled_; }
    const char* stage() const { return stage_; }
    double fraction() const { return fraction_; }

private:
    std::atomic<const char*> stage_ = "Opening";
    std::atomic<double> fraction_ = 0;
    std::atomic<bool> cancelled_ = false;
};

}  // namespace geodrape::inline base
