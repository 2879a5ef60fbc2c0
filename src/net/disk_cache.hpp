#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "net/database.hpp"
#include "net/request.hpp"

namespace geodrape::net {

/// A hash of the request, so that the cache stores no URL and no API key.
using CacheKey = std::array<uint8_t, 16>;
CacheKey cacheKeyOf(const Request& request);

/// A cached HTTP response, with the validators and lifetime that revalidation needs.
struct CacheEntry {
    /// Empty if the server said that the resource does not exist.
    Bytes body;
    std::string etag;
    std::string lastModified;
    uint64_t fileSize = 0;
    /// When it was last downloaded or revalidated, in Unix time.
    int64_t checkedAtMs = 0;
    int64_t lifetimeMs = 0;

    /// A `checkedAtMs` in the future means that the clock has been set back, and counts as stale.
    bool isFresh(int64_t nowMs) const { return nowMs >= checkedAtMs && nowMs - checkedAtMs < lifetimeMs; }
};

int64_t unixTimeMs();

/// The HTTP cache: an SQLite file with LRU eviction, which several processes may share. For one thread.
/// It never throws: a failure is reported to `notify` once, and only disables caching.
class DiskCache {
public:
    static constexpr int formatVersion = 1;
    using Notify = std::function<void(std::string)>;

    /// If `folder` is empty, nothing is cached.
    DiskCache(const std::filesystem::path& folder, uint64_t capacityBytes, Notify notify);

    std::optional<CacheEntry> find(const CacheKey& key);
    void store(const CacheKey& key, const CacheEntry& entry);
    /// Updates an entry after revalidation: everything but the body, which has not changed.
    void renew(const CacheKey& key, const CacheEntry& entry);
    void forget(const CacheKey& key);
    void clear();
    void setCapacity(uint64_t bytes);
    /// Writes the access times to disk. find() only records them in memory.
    void flush();
    /// Updates usedBytes() without creating the cache file.
    void measure();

    const std::filesystem::path& path() const { return path_; }
    uint64_t usedBytes() const { return usedBytes_; }
    uint64_t evictions() const { return evictions_; }

private:
    /// An entry's access time that has not been written yet.
    struct Use {
        int64_t id;
        int64_t atUs;
    };

    void open();
    void attempt(const std::function<void()>& work);
    void write(const std::function<void()>& change);
    void evict();
    void countUsedBytes();
    /// Renames a damaged cache file, so that a new one can be started.
    void setAside(const std::string& cause);
    void pauseCaching(const std::string& cause, bool report);
    bool exists() const;

    std::filesystem::path path_;
    uint64_t capacityBytes_;
    Notify notify_;
    std::optional<Database> database_;
    bool ready_ = false;
    std::vector<Use> uses_;
    Instant pausedUntil_;
    bool faultReported_ = false;
    uint64_t usedBytes_ = 0;
    uint64_t evictions_ = 0;
};

}  // namespace geodrape::net
