#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "base/bytes.hpp"
#include "base/error.hpp"

namespace geodrape {

using Instant = std::chrono::steady_clock::time_point;
using Seconds = std::chrono::duration<double>;

inline Instant operator+(Instant start, Seconds wait) {
    return start + std::chrono::duration_cast<Instant::duration>(wait);
}

/// How far a request may go for its answer.
enum class Reach {
    /// The cache alone, fresh or stale.
    Cache,
    /// The server, unless the cache is fresh.
    Server,
    /// The server, after forgetting what the cache has.
    Afresh,
};

struct ByteRange {
    uint64_t offset = 0;
    uint64_t length = 0;

    bool operator==(const ByteRange&) const = default;
};

struct Request {
    std::string url;
    Reach reach = Reach::Server;
    std::optional<ByteRange> range;
    /// With a range: the Reply::fileVersion that the bytes must belong to.
    std::string fileVersion;
    size_t maxBytes = size_t{16} << 20U;
    /// Says what is wrong with a body ("a cut-off picture"), or nothing. A body with a flaw is never cached.
    std::string_view (*findFlaw)(ByteSpan body) = nullptr;
};

struct Fault {
    /// A sentence that names the server.
    std::string cause;
    /// Asking before this is useless; Instant::max() if it always is.
    Instant retryAt;
    /// It holds up every request to the server, not this one alone.
    bool serverWide = false;
    /// It has outlived the quick retries.
    bool lasting = false;
    /// The server answered this very request.
    bool answered = false;
};

struct Reply {
    enum class Outcome {
        Found,
        /// The server says that there is no such thing.
        Absent,
        /// It is not in the cache, and the request could go no further.
        Uncached,
        Failed,
    };

    Outcome outcome = Outcome::Failed;
    Bytes body;
    /// From the cache, and due to be revalidated.
    bool stale = false;
    /// The server has confirmed what the cache had.
    bool unchanged = false;
    /// Of the whole file. A server that ignores a range gives a body of this size.
    uint64_t fileSize = 0;
    std::string fileVersion;
    Fault fault;
};

/// Runs on the network's thread, so it must be quick.
using ReplyHandler = std::function<void(Reply)>;

/// Dropping it cancels its request. A reply that is already on its way may still reach the handler.
class Ticket {
public:
    Ticket() = default;
    explicit Ticket(std::function<void()> cancel) : cancel_(std::move(cancel)) {}
    Ticket(Ticket&& other) noexcept : cancel_(std::exchange(other.cancel_, nullptr)) {}
    Ticket& operator=(Ticket&& other) noexcept {
        std::swap(cancel_, other.cancel_);
        return *this;
    }
    ~Ticket() {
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

class NotCached : public InputError {
public:
    explicit NotCached(std::string_view subject)
        : InputError(subject, "it is not in the cache, and --offline allows no request") {}
};

}  // namespace geodrape
