#pragma once

#include <optional>

#include "models/cloud/cloud_format.hpp"
#include "models/cloud/cloud_index.hpp"

namespace geodrape {

/// The place in the cache of one cloud's index.
class CloudCacheEntry {
public:
    /// Looks at the files as they are now. Throws InputError or Cancelled.
    CloudCacheEntry(const CloudInput& input, const IndexOptions& options, const Progress& progress);

    const std::string& path() const { return path_; }
    std::string folder() const;
    uint64_t signature() const { return signature_; }

    /// The index, if there is a whole one of these very files. Any other is deleted.
    std::optional<IndexedCloud> open() const;
    /// Puts a finished index in its place, makes room for it, and opens it.
    IndexedCloud keep(std::shared_ptr<FileStore> index, const IndexSummary& summary) const;

private:
    IndexedCloud cloudOf(std::shared_ptr<const ByteSource> index, const IndexSummary& summary) const;
    void evictOthers() const;

    std::string path_;
    uint64_t signature_ = 0;
    uint64_t maxCacheBytes_;
};

}  // namespace geodrape
