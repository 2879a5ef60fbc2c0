#pragma once

#include <deque>
#include <functional>
#include <mutex>

#include "models/cloud/cloud_index.hpp"
#include "models/cloud/cloud_tally.hpp"

namespace geodrape::models {

/// Reads the files of a cloud on all cores, with few of them open at a time.
class CloudFiles {
public:
    /// readAll() begins with this many blocks (batches of points) from all over the cloud, so that an early preview
    /// shows its extent.
    static constexpr size_t previewBlocks = 16;

    /// Reads the headers. Throws InputError or Cancelled.
    CloudFiles(const CloudInput& input, const Progress& progress);

    /// The cloud's name in messages.
    std::string name() const;
    const std::vector<formats::CloudHeader>& headers() const { return headers_; }
    uint64_t expectedPoints() const;
    size_t blockCount() const { return blockEnds_.empty() ? 0 : blockEnds_.back(); }

    /// Passes every point to `onRun`, and after each block tells `onBlock` how many blocks are done. Both run on
    /// workers.
    void readAll(const std::function<void(const PointRun&, unsigned worker)>& onRun,
                 const std::function<void(size_t blocksDone)>& onBlock);
    /// Call after readAll(). Returns the tally's snapshot with the files' warnings added.
    /// Throws InputError if there were no points.
    CloudTally::Snapshot finalSnapshot(const CloudTally& tally, const glm::dvec3& axisScale) const;

private:
    struct File {
        std::mutex mutex;
        std::shared_ptr<const formats::CloudReader> reader;
        size_t blocks = 0;
        size_t blocksRead = 0;
        std::vector<std::string> warnings;
    };

    std::shared_ptr<const formats::CloudReader> open(size_t file) const;
    void readBlock(size_t file, size_t block, std::vector<formats::FilePoint>& points);
    std::vector<size_t> readingOrder() const;

    const CloudInput& input_;
    std::deque<File> files_;
    std::vector<formats::CloudHeader> headers_;
    /// For each file, the number of blocks in it and all earlier files.
    std::vector<size_t> blockEnds_;
};

}  // namespace geodrape::models
