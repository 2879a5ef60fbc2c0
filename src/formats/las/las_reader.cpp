#include "formats/las/las_reader.hpp"

#include <mutex>

#include "formats/las/point_blocks.hpp"

namespace geodrape::formats {
namespace {

/// Accumulates the count and bounds of the points, once for each block, to check the header against.
class HeaderCheck {
public:
    explicit HeaderCheck(size_t blocks) : seen_(blocks), unseen_(blocks) {}

    void add(size_t block, std::span<const FilePoint> points) {
        if (!markSeen(block)) return;
        geo::Box extent;
        for (const FilePoint& point : points) extent.include(point.position);
        const std::scoped_lock lock(mutex_);
        extent_.include(extent);
        points_ += points.size();
        --unseen_;
    }

    std::vector<std::string> warnings(const LasFile& file) const {
        const std::scoped_lock lock(mutex_);
        return unseen_ > 0 ? file.warnings : file.warningsAfterReading(points_, extent_);
    }

private:
    bool markSeen(size_t block) {
        const std::scoped_lock lock(mutex_);
        if (seen_[block]) return false;
        seen_[block] = true;
        return true;
    }

    mutable std::mutex mutex_;
    std::vector<bool> seen_;
    size_t unseen_;
    uint64_t points_ = 0;
    geo::Box extent_;
};

class LasReader final : public CloudReader {
public:
    explicit LasReader(LasFile file)
        : file_(std::move(file)),
          blocks_(file_.compressed ? openLazBlocks(file_) : openLasBlocks(file_)),
          header_(file_.cloudHeader(blocks_->expectedPoints())),
          headerCheck_(blocks_->count()) {}

    const CloudHeader& header() const override { return header_; }
    size_t blockCount() const override { return blocks_->count(); }

    void readBlock(size_t block, std::vector<FilePoint>& points) const override {
        blocks_->read(block, points);
        headerCheck_.add(block, points);
    }

    std::vector<std::string> warnings() const override { return headerCheck_.warnings(file_); }

private:
    LasFile file_;
    std::unique_ptr<PointBlocks> blocks_;
    CloudHeader header_;
    mutable HeaderCheck headerCheck_;
};

}  // namespace

std::unique_ptr<CloudReader> openLas(std::shared_ptr<const ByteSource> source) {
    return std::make_unique<LasReader>(readLasFile(std::move(source)));
}

}  // namespace geodrape::formats
