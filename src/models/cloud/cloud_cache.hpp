#pragma once

#include <filesystem>
#include <optional>

#include "models/cloud/cloud_format.hpp"
#include "models/cloud/cloud_index.hpp"

namespace geodrape::models {

/// The file in the cache folder that holds, or will hold, one cloud's index (its LOD octree).
class CloudCacheEntry {
public:
    /// Computes the signature of the input files as they are now. Throws InputError or Cancelled.
    CloudCacheEntry(const CloudInput& input, const IndexOptions& options, const Progress& progress);

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path folder() const;
    /// A hash of the input files and the program's version. An index with another signature is out of date.
    uint64_t signature() const { return signature_; }

    /// Opens the cached index if it is intact and up to date. A damaged or outdated one is deleted.
    std::optional<IndexedCloud> open() const;
    /// Moves a finished index into the cache, evicts old indexes if the cache is full, and opens the new one.
    IndexedCloud keep(std::shared_ptr<FileStore> index, const IndexSummary& summary) const;

private:
    IndexedCloud cloudOf(std::shared_ptr<const ByteSource> index, const IndexSummary& summary) const;
    void evictOthers() const;

    std::filesystem::path path_;
    uint64_t signature_ = 0;
    uint64_t maxCacheBytes_;
};

}  // namespace geodrape::models
