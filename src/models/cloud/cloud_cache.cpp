#include "models/cloud/cloud_cache.hpp"

#include <xxhash.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "base/jobs.hpp"
#include "base/log.hpp"
#include "base/platform/system_error.hpp"
#include "base/version.hpp"

namespace geodrape::models {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view indexEnding = ".index";
/// A draft file that is untouched for this long was left by a killed process.
constexpr auto abandonedAfter = std::chrono::hours(24);

uint64_t hashOf(ByteSpan bytes) {
    return XXH3_64bits(bytes.data(), bytes.size());
}

/// The index's file name, which is the same however the input paths are spelled.
std::string fileNameFor(const CloudInput& input, const IndexOptions& options) {
    Bytes identity;
    for (const std::string& file : input.files) {
        std::error_code notAPath;
        const fs::path canonical = fs::canonical(file, notAPath);
        putText(identity, notAPath ? file : canonical.string());
    }
    putText(identity, input.readerOptions);
    putValue(identity, options.axisScale);
    std::array<char, 16> digits{};
    char* end = std::to_chars(digits.begin(), digits.end(), hashOf(identity), 16).ptr;
    return std::string(digits.data(), end).append(indexEnding);
}

/// Hashes a file's size, its modification time, and `pieces` samples spread from its start to its end.
uint64_t signatureOf(const std::string& file, const ByteSource& source, uint64_t pieces) {
    Bytes seen;
    putValue(seen, source.size());
    std::error_code notAPath;
    putValue(seen, fs::last_write_time(file, notAPath).time_since_epoch().count());
    const uint64_t length = std::min<uint64_t>(source.size(), 4096);
    for (uint64_t piece = 0; piece < pieces; ++piece) {
        putValue(seen, hashOf(source.read((source.size() - length) * piece / (pieces - 1), length)));
    }
    return hashOf(seen);
}

void removeFile(const fs::path& path) {
    std::error_code ignored;  // another process may have been first, and a cache that stays too large does no harm
    fs::remove(path, ignored);
}

}  // namespace

CloudCacheEntry::CloudCacheEntry(const CloudInput& input, const IndexOptions& options, const Progress& progress)
    : path_(options.cacheDir / "clouds" / fileNameFor(input, options)), maxCacheBytes_(options.maxCacheBytes) {
    std::vector<uint64_t> signatures(input.files.size());
    parallelFor(signatures.size(), [&](size_t index, unsigned) {
        progress.throwIfCancelled();
        const std::string& file = input.files[index];
        // Each piece costs a seek or a request.
        std::error_code notAPath;
        const uint64_t pieces = signatures.size() <= 8 && fs::exists(file, notAPath) ? 16 : 3;
        signatures[index] = signatureOf(file, *input.openSource(file), pieces);
    });
    // Another release may read the same files differently.
    Bytes all;
    putText(all, version());
    for (const uint64_t signature : signatures) putValue(all, signature);
    signature_ = hashOf(all);
}

fs::path CloudCacheEntry::folder() const {
    return path_.parent_path();
}

std::optional<IndexedCloud> CloudCacheEntry::open() const {
    std::error_code ignored;
    if (!fs::exists(path_, ignored)) return std::nullopt;
    try {
        const std::shared_ptr<const ByteSource> index = openFile(path_);
        const IndexSummary summary = readIndexSummary(*index);
        if (summary.signature == signature_) {
            fs::last_write_time(path_, fs::file_time_type::clock::now(), ignored);
            return cloudOf(index, summary);
        }
    } catch (const std::runtime_error& error) {
        log(LogLevel::Debug, path_.string() + " is built again: " + error.what());
    }
    removeFile(path_);
    return std::nullopt;
}

IndexedCloud CloudCacheEntry::keep(std::shared_ptr<FileStore> index, const IndexSummary& summary) const {
    if (!index->keep())
        log(LogLevel::Warning, "The index cannot be kept as " + path_.string() + ": " + lastSystemError());
    evictOthers();
    return cloudOf(std::move(index), summary);
}

IndexedCloud CloudCacheEntry::cloudOf(std::shared_ptr<const ByteSource> index, const IndexSummary& summary) const {
    // Delete only once: by the next failure, a rebuilt index may have taken the name.
    const auto discard = [path = path_, done = std::make_shared<std::atomic_flag>()] {
        if (!done->test_and_set()) removeFile(path);
    };
    return {summary.facts, openIndexTree(std::move(index), summary, discard)};
}

void CloudCacheEntry::evictOthers() const {
    struct Other {
        fs::file_time_type opened;
        uint64_t bytes;
        fs::path path;
    };
    std::vector<Other> others;
    uint64_t totalBytes = 0;
    std::error_code ended;
    for (fs::directory_iterator entry(folder(), ended); !ended && entry != fs::directory_iterator();
         entry.increment(ended)) {
        std::error_code gone;
        const Other other{entry->last_write_time(gone), entry->file_size(gone), entry->path()};
        if (gone) continue;
        const std::string ending = other.path.extension().string();
        if (ending == TemporaryFile::draftExtension &&
            other.opened < fs::file_time_type::clock::now() - abandonedAfter) {
            removeFile(other.path);
        }
        if (ending != indexEnding) continue;
        totalBytes += other.bytes;
        if (other.path != path_) others.push_back(other);
    }
    std::ranges::sort(others, {}, &Other::opened);
    for (const Other& other : others) {
        if (totalBytes <= maxCacheBytes_) break;
        removeFile(other.path);
        totalBytes -= other.bytes;
    }
}

}  // namespace geodrape::models
