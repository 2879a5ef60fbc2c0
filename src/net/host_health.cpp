#include "net/host_health.hpp"

#include <algorithm>

namespace geodrape::net {
namespace {

constexpr int failuresBeforePause = 12;
constexpr Seconds firstPause{0.25};
/// Retrying an unreachable server costs it nothing; one that answers with errors gets a longer pause.
constexpr Seconds longestPauseUnreachable{5};
constexpr Seconds longestPause{30};
constexpr Seconds longestPauseWorthWaiting{15};

}  // namespace

std::optional<Fault> HostHealth::refusal(Instant now) const {
    return now < standing_.retryAt ? std::optional(standing_) : std::nullopt;
}

void HostHealth::noteSuccess(Instant now) {
    failuresInRow_ = 0;
    pauses_ = 0;
    lastSuccess_ = now;
}

Fault HostHealth::noteError(const TransferError& error, Instant sentAt, Instant now) {
    if (error.kind == TransferErrorKind::Permanent)
        return {.cause = error.cause, .retryAt = Instant::max(), .persistent = true};
    // One slow tile among quick ones says nothing about the server.
    const bool isOwnFault = error.kind == TransferErrorKind::BadReply ||
                            (error.kind == TransferErrorKind::TimedOut && lastSuccess_ > sentAt);
    if (isOwnFault && ++failuresInRow_ < failuresBeforePause && !isProbing()) {
        return {.cause = error.cause, .answered = true};
    }
    if (standing_.retryAt != Instant::max()) pause(error, now);
    Fault fault = standing_;
    fault.answered = isOwnFault;
    return fault;
}

void HostHealth::pause(const TransferError& error, Instant now) {
    if (error.kind == TransferErrorKind::Blocked) {
        standing_ = {.cause = error.cause, .retryAt = Instant::max(), .serverWide = true, .persistent = true};
        return;
    }
    // Requests that were sent together fail together, and count once.
    Seconds wait = error.pause;
    if (now >= standing_.retryAt) {
        const Seconds longest = error.kind == TransferErrorKind::Unreachable ? longestPauseUnreachable : longestPause;
        wait = std::max(wait, Backoff{firstPause, longest}.jitteredDelayAfter(++pauses_));
    }
    if (now + wait <= standing_.retryAt) return;
    const bool persistent =
        pauses_ >= quickTries || wait > longestPauseWorthWaiting || error.kind == TransferErrorKind::TimedOut;
    standing_ = {.cause = error.cause, .retryAt = now + wait, .serverWide = true, .persistent = persistent};
}

void HostHealth::unblock() {
    if (standing_.retryAt == Instant::max()) standing_ = {};
}

}  // namespace geodrape::net
