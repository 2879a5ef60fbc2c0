#pragma once

#include "net/request.hpp"

namespace geodrape {

/// Between three quarters of `wait` and all of it, so that clients do not return in step.
Seconds withJitter(Seconds wait);
/// The wait after so many failures of one request.
Seconds retryDelay(int failures);
/// How often one request may fail before its fault counts as lasting.
constexpr int quickTries = 4;

enum class Trouble {
    /// This request will never work, though others may.
    Hopeless,
    /// An error status, a cut body, a login page.
    BadReply,
    Unreachable,
    TimedOut,
    /// The server asks for a pause.
    Overloaded,
    /// The server wants no more requests.
    Blocked,
};

struct Mishap {
    Trouble trouble;
    std::string cause;
    /// From Retry-After.
    Seconds pause{};
};

/// Decides when a server may be asked. After trouble it is left alone for a while, then probed by one request.
class HostHealth {
public:
    /// What a request gets instead of being sent.
    std::optional<Fault> refusal(Instant now) const;
    bool isProbing() const { return pauses_ > 0; }

    void noteSuccess(Instant now);
    Fault noteMishap(const Mishap& mishap, Instant sentAt, Instant now);
    void unblock();

private:
    void pause(const Mishap& mishap, Instant now);

    int failuresInRow_ = 0;
    int pauses_ = 0;
    Instant lastSuccess_;
    Fault standing_;
};

}  // namespace geodrape
