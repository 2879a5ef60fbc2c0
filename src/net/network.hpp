#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "base/byte_source.hpp"
#include "base/jobs.hpp"
#include "net/request.hpp"

namespace geodrape::net {

struct NetworkOptions {
    std::filesystem::path cacheDir;
    /// Sends no request, and serves cache entries even if they have expired.
    bool offline = false;
    uint64_t diskCacheBytes = uint64_t{1} << 30U;
    int connectionsPerHost = 6;
};

struct NetworkStats {
    uint64_t diskBytes = 0;
    uint64_t diskHits = 0;
    uint64_t diskEvictions = 0;
    uint64_t downloads = 0;
    uint64_t downloadedBytes = 0;
    uint64_t revalidations = 0;
    size_t transfersUnderWay = 0;
};

/// The HTTP client and its disk cache. Thread-safe; it starts no thread and opens no file until it is needed.
class Network {
public:
    explicit Network(NetworkOptions options);
    ~Network();
    Network(const Network&) = delete;
    Network& operator=(const Network&) = delete;

    /// These setters, clearDiskCache(), stats() and takeNotices() never block.
    void setConnectionsPerHost(int connections);
    void setDiskCacheBytes(uint64_t bytes);
    void clearDiskCache();
    NetworkStats stats() const;
    /// Messages for the user since the last call, such as that a damaged cache was set aside.
    std::vector<std::string> takeNotices();

    /// A remote file, read by range requests. Blocks, as its reads do. Throws InputError.
    std::shared_ptr<const ByteSource> openUrl(const std::string& url);
    /// Makes one asynchronous attempt. Requests to one server start in the order in which they were made.
    [[nodiscard]] RequestHandle fetch(Request request, ReplyHandler handler);
    /// Blocks, retries a few times, and falls back on a stale cached copy. The reply is Found or Absent.
    /// Throws NetworkError or NotCached.
    Reply fetchNow(const Request& request);
    /// How many requests keep a server busy. Any further requests only wait in the queue.
    int usefulRequestsPerHost() const;
    /// Allows requests to the URL's server again after that server has blocked the program. Call it only when the user
    /// opens a source.
    void unblock(std::string_view url);
    /// A pool for blocking I/O, such as reads of a remote file, which would otherwise stall the common workers.
    JobPool& blockingIoJobs();
    /// A second such pool, for the chunks of remote point clouds. A view asks for enough of those to fill a pool, and
    /// rasters and tile archives must not queue behind them.
    JobPool& remoteChunkJobs();
    NetworkOptions options() const;

    /// Makes every blocked and later call fail at once, so that the program can end, and closes the cache.
    void shutDown();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape::net
