#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/byte_source.hpp"
#include "base/progress.hpp"
#include "formats/cloud_reader.hpp"
#include "models/model_facts.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape::models {

/// A point cloud's statistics and its LOD tree.
struct IndexedCloud {
    ModelFacts facts;
    std::shared_ptr<const ChunkTree> tree;
};

/// The files of one cloud. Few are open at a time, so both functions may be called often, and from any thread.
struct CloudInput {
    /// Paths or URLs.
    std::vector<std::string> files;
    std::function<std::shared_ptr<const ByteSource>(const std::string& file)> openSource = openFile;
    std::function<std::unique_ptr<formats::CloudReader>(std::shared_ptr<const ByteSource>)> openReader;
    /// Any other setting that changes what the readers return, such as a table's column order. Part of the cache key.
    std::string readerOptions;
};

/// Size limits for building a cloud's index (its LOD octree), in points unless named otherwise. Tests shrink them, to
/// give a small cloud a deep tree.
struct IndexSizes {
    /// The most points in an octree node. Clamped to between 64 and mostNodePoints.
    size_t node = 30'000;
    /// The most points that one worker sorts in memory, at 64 bytes a point.
    size_t bucket = 500'000;
    /// A cloud up to this size is indexed in memory: that is as quick as opening an index.
    uint64_t smallCloud = 500'000;
    /// The largest index that is kept in memory, as when the disk cache cannot be written.
    uint64_t memoryBytes = 480'000'000;
};

struct IndexOptions {
    /// The factors that bring the file's axes to one unit; see ChunkTree::axisScale.
    glm::dvec3 axisScale{1};
    /// Indexes are stored in its subfolder "clouds". If empty, the index stays in memory.
    std::filesystem::path cacheDir;
    /// The least recently opened indexes are evicted when their total size exceeds this.
    uint64_t maxCacheBytes = uint64_t{20} << 30U;
    /// Optional. Called from a worker, about twice a second, with a subsample of what has been read so far.
    std::function<void(IndexedCloud)> onPreview;
    IndexSizes sizes;
};

/// Computes statistics in one pass over every point, without building an index.
/// Throws InputError, also for a cloud with no points, or Cancelled.
ModelFacts measureCloud(const CloudInput& input, Progress& progress);

/// Opens the cloud's index, or builds it on all cores. Throws as measureCloud does.
IndexedCloud indexCloud(const CloudInput& input, const IndexOptions& options, Progress& progress);

/// Indexes points that are already in memory. Throws InputError if there are none.
IndexedCloud indexPoints(std::vector<formats::FilePoint> points, const formats::CloudHeader& header,
                         const glm::dvec3& axisScale = {1, 1, 1});

}  // namespace geodrape::models
