#pragma once

#include <list>
#include <map>

#include "net/network.hpp"
#include "net/transfers.hpp"

namespace geodrape {

/// An HTTP/2 server gets so many streams, on one connection, for each connection that another would get.
constexpr int streamsPerConnection = 3;

/// Answers requests from the cache or, in their order and as each server allows, by transfers. For one thread.
class Dispatcher {
public:
    Dispatcher(const NetworkOptions& options, DiskCache::Notify notify);

    void add(uint64_t id, Request request, ReplyHandler handler);
    void cancel(uint64_t id);
    void unblock(const std::string& server);
    void setConnectionsPerHost(int connections) { connectionsPerHost_ = connections; }
    DiskCache& cache() { return cache_; }
    NetworkStats stats() const;

    /// Does what can be done without waiting.
    void advance();
    /// Sleeps until there is something to advance, or `descriptor` can be read.
    void wait(int descriptor);

private:
    struct Host {
        HostHealth health;
        int running = 0;
        bool multiplexed = false;
    };
    struct Task {
        uint64_t id;
        Request request;
        ReplyHandler handler;
        CacheKey key;
        std::optional<CacheEntry> earlier;
        Host* host;
        std::optional<Instant> sentAt;
    };

    bool hasRoom(const Host& host) const;
    void startWaiting();
    Reply conclude(Task& task, Response response);
    void remember(const Task& task, CacheEntry entry, bool unchanged);
    std::optional<CacheEntry> recall(const Request& request, const CacheKey& key);

    bool offline_;
    int connectionsPerHost_;
    DiskCache cache_;
    /// Made by the first download, since starting libcurl starts its TLS library too.
    std::optional<Transfers> transfers_;
    std::map<std::string, Host> hosts_;
    std::list<Task> tasks_;
    NetworkStats counts_;
};

}  // namespace geodrape
