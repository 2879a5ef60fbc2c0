#pragma once

#include <list>
#include <map>

#include "base/platform/pollable_event.hpp"
#include "net/network.hpp"
#include "net/transfers.hpp"

namespace geodrape::net {

/// An HTTP/2 server gets this many streams for each connection that an HTTP/1 server would get.
constexpr int streamsPerConnection = 3;

/// Answers requests from the disk cache, or else downloads them in order, within each server's connection limit and
/// back-off. For one thread.
class Dispatcher {
public:
    Dispatcher(const NetworkOptions& options, DiskCache::Notify notify);

    void add(uint64_t id, Request request, ReplyHandler handler);
    void cancel(uint64_t id);
    /// See Network::unblock.
    void unblock(const std::string& server);
    void setConnectionsPerHost(int connections) { connectionsPerHost_ = connections; }
    DiskCache& cache() { return cache_; }
    NetworkStats stats() const;

    /// Completes the finished transfers and starts waiting ones. Never blocks.
    void advance();
    /// Sleeps until advance() has work to do, or `wakeUp` is set.
    void wait(const PollableEvent& wakeUp);

private:
    struct Host {
        HostHealth health;
        int running = 0;
        bool multiplexed = false;
    };
    struct PendingRequest {
        uint64_t id;
        Request request;
        ReplyHandler handler;
        CacheKey key;
        /// The stale cache entry to revalidate, if any.
        std::optional<CacheEntry> earlier;
        Host* host;
        std::optional<Instant> sentAt;
    };

    bool hasRoom(const Host& host) const;
    void startWaiting();
    Reply finishTransfer(PendingRequest& pending, Response response);
    void storeInCache(const PendingRequest& pending, CacheEntry entry, bool unchanged);
    std::optional<CacheEntry> findInCache(const Request& request, const CacheKey& key);

    bool offline_;
    int connectionsPerHost_;
    DiskCache cache_;
    /// Created on the first download, since initialising libcurl also initialises its TLS library.
    std::optional<Transfers> transfers_;
    std::map<std::string, Host> hosts_;
    std::list<PendingRequest> pendingRequests_;
    NetworkStats counts_;
};

}  // namespace geodrape::net
