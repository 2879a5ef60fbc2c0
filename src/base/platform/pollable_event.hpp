#pragma once

#include <chrono>
#include <cstdint>

#include "base/platform/file_handle.hpp"

namespace geodrape::inline base {

/// A flag that any thread may set, and that one thread can wait for together with its sockets.
class PollableEvent {
public:
    /// On failure the object is empty, and lastSystemError() says why.
    static PollableEvent create();

    explicit operator bool() const { return static_cast<bool>(event_); }
    void set() const;
    void reset() const;
    /// Sleeps until the event is set or a signal arrives. Waiting does not reset it.
    void wait() const;
    /// Like wait(), but returns false if the time runs out.
    bool waitFor(std::chrono::milliseconds timeout) const;
    /// For a library's poll loop, which takes it for a socket that is readable while the event is set.
    std::intptr_t socket() const { return event_.descriptor(); }

private:
    FileHandle event_;
};

}  // namespace geodrape::inline base
