#pragma once

#include <memory>
#include <string>

#include "base/byte_source.hpp"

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
    /// Makes every blocked and later call fail at once, so that the program can end.
    void shutDown();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape
