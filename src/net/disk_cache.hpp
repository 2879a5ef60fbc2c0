#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "net/database.hpp"
#include "net/request.hpp"

namespace geodrape {

/// A hash of what was asked for, so that the cache holds no URL and no API key.
using CacheKey = std::array<uint8_t, 16>;
CacheKey cacheKeyOf(const Request& request);

struct CacheEntry {
    /// Empty where the server has no such thing.
    Bytes body;
    std::string etag;
    std::string lastModified;
    uint64_t fileSize = 0;
    /// When the server last vouched for it, since 1970.
    int64_t checkedAtMs = 0;
    int64_t lifetimeMs = 0;

    /// A date in the future means that the clock has been set back.
    bool isFresh(int64_t nowMs) const { return nowMs >= checkedAtMs && nowMs - checkedAtMs < lifetimeMs; }
};

int64_t unixTimeMs();

/// Replies in an SQLite file that several processes may share, dropped least recently used first.
/// For one thread. It never throws: a fault is told to `notify` once, and costs only the caching.
class DiskCache {
public:
    static constexpr int formatVersion = 1;
    using Notify = std::function<void(std::string)>;

    /// With no folder, nothing is kept.
    DiskCache(const std::string& folder, uint64_t capacityBytes, Notify notify);

    std::optional<CacheEntry> find(const CacheKey& key);
    void store(const CacheKey& key, const CacheEntry& entry);
    /// Stores all but the body, which has not changed.
    void renew(const CacheKey& key, const CacheEntry& entry);
    void forget(const CacheKey& key);
    void clear();
    void setCapacity(uint64_t bytes);
    /// Writes down which entries have been used. Finding only notes that in memory.
    void flush();
    /// Brings usedBytes() up to date without making a file.
    void measure();

    const std::string& path() const { return path_; }
    uint64_t usedBytes() const { return usedBytes_; }
    uint64_t evictions() const { return evictions_; }

private:
    struct Use {
        int64_t id;
        int64_t atUs;
    };

    void open();
    void attempt(const std::function<void()>& work);
    void write(const std::function<void()>& change);
    void evict();
    void countUsedBytes();
    void setAside(const std::string& cause);
    void rest(const std::string& cause, bool tell);
    bool exists() const;

    std::string path_;
    uint64_t capacityBytes_;
    Notify notify_;
    std::optional<Database> database_;
    bool ready_ = false;
    std::vector<Use> uses_;
    Instant restUntil_;
    bool toldOfFault_ = false;
    uint64_t usedBytes_ = 0;
    uint64_t evictions_ = 0;
};

}  // namespace geodrape
