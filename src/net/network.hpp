#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/byte_source.hpp"
#include "base/jobs.hpp"
#include "net/request.hpp"

namespace geodrape {

struct NetworkOptions {
    std::string cacheDir;
    /// No request is sent; expired entries of the cache serve.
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

    /// These five never block.
    void setConnectionsPerHost(int connections);
    void setDiskCacheBytes(uint64_t bytes);
    void clearDiskCache();
    NetworkStats stats() const;
    /// Sentences for the user that have come up since the last call, such as that a damaged cache was set aside.
    std::vector<std::string> takeNotices();

    /// A remote file, read by range requests. Blocks, as its reads do. Throws InputError.
    std::shared_ptr<const ByteSource> openUrl(const std::string& url);
    /// One try, which never blocks. Requests to one server start in the order in which they were made.
    [[nodiscard]] Ticket fetch(Request request, ReplyHandler handler);
    /// Blocks through the quick retries, and settles for a stale copy. The reply is Found or Absent.
    /// Throws NetworkError or NotCached.
    Reply fetchNow(const Request& request);
    /// How many requests keep a server busy. With more, the later ones only wait.
    int usefulRequestsPerHost() const;
    /// Lets the URL's server be asked again after it has blocked the program. Only for what the user opens anew.
    void unblock(std::string_view url);
    /// Threads for jobs that wait for long, as reads of a remote file do, and would hold up the common workers.
    JobPool& patientJobs();
    NetworkOptions options() const;

    /// Makes every blocked and later call fail at once, so that the program can end, and closes the cache.
    void shutDown();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape
