#include "net/disk_cache.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <filesystem>
#include <thread>

namespace geodrape::net {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

// Bodies have a table of their own, so that noting a use does not write them again.
constexpr const char* cacheSchema = R"(
    CREATE TABLE entries(id INTEGER PRIMARY KEY, key BLOB UNIQUE, used_at INTEGER, checked_at INTEGER,
                         lifetime INTEGER, etag TEXT, last_modified TEXT, file_size INTEGER, checksum INTEGER);
    CREATE INDEX entries_by_use ON entries(used_at);
    CREATE TABLE bodies(id INTEGER PRIMARY KEY, body BLOB);
    CREATE TRIGGER drop_body AFTER DELETE ON entries BEGIN DELETE FROM bodies WHERE id = old.id; END;
)";

// A killed process cannot harm a WAL, synced or not. A power cut can, and the checksums catch that.
constexpr const char* cachePragmas = R"(
    PRAGMA synchronous = OFF; PRAGMA cache_size = -256; PRAGMA secure_delete = OFF;
    PRAGMA journal_size_limit = 4194304;
)";

int64_t unixTimeUs() {
    return std::chrono::system_clock::now().time_since_epoch() / 1us;
}

/// Seeded by the key, so that another entry's body does not pass either.
int64_t checksum(const CacheKey& key, ByteSpan body) {
    return static_cast<int64_t>(XXH3_64bits_withSeed(body.data(), body.size(), loadLittle<uint64_t>(key.data())));
}

/// While another process does the same, SQLite refuses this at once instead of waiting.
void switchToWal(Database& database) {
    for (int triesLeft = 50;; --triesLeft) {
        try {
            return database.runScript("PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL");
        } catch (const DatabaseError& error) {
            if (error.kind() != DatabaseError::Kind::Locked || triesLeft == 0) throw;
            std::this_thread::sleep_for(5ms);
        }
    }
}

void makeTables(Database& database) {
    switchToWal(database);
    Transaction transaction(database);
    if (database.run("PRAGMA user_version") != 0) return;
    database.runScript(cacheSchema);
    database.runScript(fmt::format("PRAGMA user_version = {}", DiskCache::formatVersion).c_str());
    transaction.commit();
}

}  // namespace

int64_t unixTimeMs() {
    return unixTimeUs() / 1000;
}

CacheKey cacheKeyOf(const Request& request) {
    const ByteRange range = request.range.value_or(ByteRange{});
    const std::string text = fmt::format("{}\n{}+{}\n{}", request.url, range.offset, range.length, request.fileVersion);
    return std::bit_cast<CacheKey>(XXH3_128bits(text.data(), text.size()));
}

DiskCache::DiskCache(const fs::path& folder, uint64_t capacityBytes, Notify notify)
    : path_(folder.empty() ? fs::path() : folder / fmt::format("downloads-v{}.sqlite", formatVersion)),
      capacityBytes_(capacityBytes),
      notify_(std::move(notify)) {}

std::optional<CacheEntry> DiskCache::find(const CacheKey& key) {
    std::optional<CacheEntry> found;
    attempt([&] {
        Query row = database_->query(
            "SELECT id, checksum, body, etag, last_modified, file_size, checked_at, lifetime "
            "FROM entries JOIN bodies USING(id) WHERE key = ?",
            ByteSpan(key));
        if (!row.next()) return;
        const ByteSpan body = row.bytes(2);
        if (row.integer(1) != checksum(key, body)) return;
        found = CacheEntry{Bytes(body.begin(), body.end()),       row.text(3),    row.text(4),
                           static_cast<uint64_t>(row.integer(5)), row.integer(6), row.integer(7)};
        uses_.push_back({row.integer(0), unixTimeUs()});
    });
    return found;
}

void DiskCache::store(const CacheKey& key, const CacheEntry& entry) {
    write([&] {
        database_->run("DELETE FROM entries WHERE key = ?", ByteSpan(key));
        database_->run("INSERT INTO entries VALUES(NULL, ?, ?, ?, ?, ?, ?, ?, ?)", ByteSpan(key), unixTimeUs(),
                       entry.checkedAtMs, entry.lifetimeMs, entry.etag, entry.lastModified,
                       static_cast<int64_t>(entry.fileSize), checksum(key, entry.body));
        database_->run("INSERT OR REPLACE INTO bodies VALUES(last_insert_rowid(), ?)", ByteSpan(entry.body));
        evict();
    });
}

void DiskCache::renew(const CacheKey& key, const CacheEntry& entry) {
    write([&] {
        database_->run(
            "UPDATE entries SET checked_at = ?, lifetime = ?, etag = ?, last_modified = ? "
            "WHERE key = ? AND checksum = ?",
            entry.checkedAtMs, entry.lifetimeMs, entry.etag, entry.lastModified, ByteSpan(key),
            checksum(key, entry.body));
    });
}

void DiskCache::forget(const CacheKey& key) {
    write([&] { database_->run("DELETE FROM entries WHERE key = ?", ByteSpan(key)); });
}

void DiskCache::clear() {
    if (!exists()) return;
    pausedUntil_ = {};
    write([&] { database_->runScript("DELETE FROM bodies; DELETE FROM entries; PRAGMA incremental_vacuum"); });
    attempt([&] { database_->runScript("PRAGMA wal_checkpoint(TRUNCATE)"); });
    std::error_code ignored;
    fs::remove(fs::path(path_) += ".damaged", ignored);
}

void DiskCache::setCapacity(uint64_t bytes) {
    if (std::exchange(capacityBytes_, bytes) > bytes && exists()) write([&] { evict(); });
}

void DiskCache::flush() {
    if (!uses_.empty()) write([] {});
    uses_.clear();
}

void DiskCache::measure() {
    if (exists()) attempt([&] { countUsedBytes(); });
}

bool DiskCache::exists() const {
    std::error_code ignored;
    return fs::exists(path_, ignored);
}

void DiskCache::open() {
    std::error_code failure;
    fs::create_directories(path_.parent_path(), failure);
    if (failure) throw DatabaseError(DatabaseError::Kind::Other, failure.message());
    database_.emplace(path_, Database::Access::Write);
    database_->runScript(cachePragmas);
    if (database_->run("PRAGMA user_version") == 0) makeTables(*database_);
    if (database_->run("PRAGMA user_version") != formatVersion) {
        throw DatabaseError(DatabaseError::Kind::Damaged, "its format version is wrong");
    }
    countUsedBytes();
    ready_ = true;
}

void DiskCache::attempt(const std::function<void()>& work) {
    if (path_.empty() || (!ready_ && std::chrono::steady_clock::now() < pausedUntil_)) return;
    for (const bool startedAgain : {false, true}) {
        try {
            if (!ready_) open();
            return work();
        } catch (const DatabaseError& error) {
            if (error.kind() != DatabaseError::Kind::Damaged || startedAgain) {
                return pauseCaching(error.what(), error.kind() != DatabaseError::Kind::Locked);
            }
            setAside(error.what());
        }
    }
}

void DiskCache::write(const std::function<void()>& change) {
    if (std::chrono::steady_clock::now() < pausedUntil_) return;
    attempt([&] {
        Transaction transaction(*database_);
        for (const Use& use : std::exchange(uses_, {})) {
            database_->run("UPDATE entries SET used_at = ? WHERE id = ?", use.atUs, use.id);
        }
        change();
        countUsedBytes();
        transaction.commit();
    });
}

void DiskCache::evict() {
    countUsedBytes();
    if (usedBytes_ <= capacityBytes_) return;
    while (usedBytes_ > capacityBytes_) {
        const int64_t oldest = database_->run("SELECT id FROM entries ORDER BY used_at LIMIT 1");
        database_->run("DELETE FROM entries WHERE id = ?", oldest);
        if (database_->run("SELECT changes()") == 0) break;
        ++evictions_;
        countUsedBytes();
    }
    database_->runScript("PRAGMA incremental_vacuum");
}

/// The file's own count stays true whichever process has written to it.
void DiskCache::countUsedBytes() {
    const int64_t pages = database_->run("PRAGMA page_count") - database_->run("PRAGMA freelist_count");
    usedBytes_ = static_cast<uint64_t>(pages * database_->run("PRAGMA page_size"));
}

void DiskCache::setAside(const std::string& cause) {
    // Another viewer may have found the damage first, and then the path names its new file.
    if (database_ && !database_->hasMoved()) {
        std::error_code ignored;
        for (const char* suffix : {"-wal", "-shm"}) fs::remove(fs::path(path_) += suffix, ignored);
        fs::rename(path_, fs::path(path_) += ".damaged", ignored);
        notify_(fmt::format("The cache was damaged ({}). It was set aside as {}.damaged and started again.", cause,
                            path_.string()));
    }
    database_.reset();
    ready_ = false;
    uses_.clear();
}

/// A full disk or a stuck lock would otherwise cost time on every tile.
void DiskCache::pauseCaching(const std::string& cause, bool report) {
    pausedUntil_ = std::chrono::steady_clock::now() + 5s;
    if (report && !std::exchange(faultReported_, true)) {
        notify_(fmt::format("Downloads cannot be kept in {}: {}.", path_.string(), cause));
    }
}

}  // namespace geodrape::net
