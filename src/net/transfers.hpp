#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "base/platform/pollable_event.hpp"
#include "net/response.hpp"

namespace geodrape::net {

/// The HTTP transfers under way, over libcurl's multi interface. For one thread.
class Transfers {
public:
    Transfers();
    ~Transfers();
    Transfers(const Transfers&) = delete;
    Transfers& operator=(const Transfers&) = delete;

    void setConnectionsPerHost(int connections);
    /// If `earlier` is not null, the request is conditional on its validators.
    void start(uint64_t id, const Request& request, const CacheEntry* earlier);
    void abort(uint64_t id);
    /// Drives the transfers without blocking, and returns those that have ended.
    std::vector<std::pair<uint64_t, Response>> advance();
    /// Sleeps until advance() has work to do, or `wakeUp` is set.
    void wait(const PollableEvent& wakeUp);

private:
    class Transfer;

    void* multi_;
    std::unordered_map<uint64_t, std::unique_ptr<Transfer>> running_;
};

}  // namespace geodrape::net
