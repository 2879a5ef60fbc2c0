#pragma once

#include "base/backoff.hpp"
#include "net/request.hpp"

namespace geodrape::net {

/// The back-off between the tries of one request.
constexpr Backoff requestBackoff{.first = Seconds(0.1), .longest = Seconds(60), .growth = 3};
/// How often one request may fail before its fault counts as persistent.
constexpr int quickTries = 4;

/// The kinds of failure, which decide whether and when to retry.
enum class TransferErrorKind {
    /// This request will never work, though others may.
    Permanent,
    /// An error status, a truncated body or a login page.
    BadReply,
    Unreachable,
    TimedOut,
    /// The server asks for a pause.
    Overloaded,
    /// The server wants no more requests.
    Blocked,
};

/// Why one HTTP transfer failed.
struct TransferError {
    TransferErrorKind kind;
    std::string cause;
    /// The wait that the Retry-After header asks for.
    Seconds pause{};
};

/// A circuit breaker for one server. After errors it refuses requests for a growing time, then lets one through as a
/// probe.
class HostHealth {
public:
    /// The fault to fail a request with while the server is paused or blocked. Empty if it may be sent.
    std::optional<Fault> refusal(Instant now) const;
    /// Whether the breaker has tripped, and no request has succeeded since.
    bool isProbing() const { return pauses_ > 0; }

    void noteSuccess(Instant now);
    Fault noteError(const TransferError& error, Instant sentAt, Instant now);
    void unblock();

private:
    void pause(const TransferError& error, Instant now);

    int failuresInRow_ = 0;
    int pauses_ = 0;
    Instant lastSuccess_;
    /// The fault that all requests get until its retryAt.
    Fault standing_;
};

}  // namespace geodrape::net
