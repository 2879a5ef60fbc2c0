#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "base/bytes.hpp"
#include "base/error.hpp"

namespace geodrape::net {

using Instant = std::chrono::steady_clock::time_point;
using Seconds = std::chrono::duration<double>;

inline Instant operator+(Instant start, Seconds wait) {
    return start + std::chrono::duration_cast<Instant::duration>(wait);
}

/// How a request uses the disk cache.
enum class CachePolicy {
    /// Only the cache, whether its entry is fresh or stale.
    CacheOnly,
    /// The cache if its entry is fresh, else the server.
    CacheOrServer,
    /// The server, after discarding the cache's entry.
    Reload,
};

struct ByteRange {
    uint64_t offset = 0;
    uint64_t length = 0;

    bool operator==(const ByteRange&) const = default;
};

/// An HTTP GET request.
struct Request {
    std::string url;
    CachePolicy cachePolicy = CachePolicy::CacheOrServer;
    std::optional<ByteRange> range;
    /// With a range: the Reply::fileVersion that the bytes must belong to.
    std::string fileVersion;
    size_t maxBytes = size_t{16} << 20U;
    /// Optional validator. Returns what is wrong with a body ("a cut-off picture"), or an empty string.
    /// A body that fails is never cached.
    std::string_view (*findFlaw)(ByteSpan body) = nullptr;
};

/// Why a request failed, and when it may be retried.
struct Fault {
    /// A message for the user, which names the server.
    std::string cause;
    /// The earliest time to retry; Instant::max() for never.
    Instant retryAt;
    /// Whether all requests to the server are paused, not only this one.
    bool serverWide = false;
    /// Whether the failure has outlasted the first few retries, which come in quick succession.
    bool persistent = false;
    /// Whether the server did respond to this request, so that the request itself may be at fault.
    bool answered = false;
};

/// The result of a Request, from the cache or the server.
struct Reply {
    enum class Outcome {
        Found,
        /// The server says that the resource does not exist.
        Absent,
        /// It is not cached, and the cache policy or offline mode forbids a download.
        Uncached,
        Failed,
    };

    Outcome outcome = Outcome::Failed;
    Bytes body;
    /// Whether the body came from the cache and is due to be revalidated.
    bool stale = false;
    /// Whether the server confirmed the cached copy.
    bool unchanged = false;
    /// The size of the whole file. A server that ignores the range sends a body of this size.
    uint64_t fileSize = 0;
    std::string fileVersion;
    Fault fault;
};

/// Runs on the network's thread, so it must be quick.
using ReplyHandler = std::function<void(Reply)>;

/// Cancels its request when destroyed. A reply that is already on its way may still reach the handler.
class RequestHandle {
public:
    RequestHandle() = default;
    explicit RequestHandle(std::function<void()> cancel) : cancel_(std::move(cancel)) {}
    RequestHandle(RequestHandle&& other) noexcept : cancel_(std::exchange(other.cancel_, nullptr)) {}
    RequestHandle& operator=(RequestHandle&& other) noexcept {
        std::swap(cancel_, other.cancel_);
        return *this;
    }
    ~RequestHandle() {
        if (cancel_) cancel_();
    }

private:
    std::function<void()> cancel_;
};

/// A blocking read has failed, and may succeed later.
class NetworkError : public InputError {
public:
    NetworkError(std::string_view subject, Fault fault) : InputError(subject, fault.cause), fault_(std::move(fault)) {}
    const Fault& fault() const { return fault_; }

private:
    Fault fault_;
};

/// A blocking read needs data that is not cached, in offline mode.
class NotCached : public InputError {
public:
    explicit NotCached(std::string_view subject)
        : InputError(subject, "it is not in the cache, and --offline allows no request") {}
};

}  // namespace geodrape::net
