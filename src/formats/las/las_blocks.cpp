#include <fmt/format.h>

#include <algorithm>

#include "formats/las/point_blocks.hpp"

namespace geodrape::formats {
namespace {

constexpr uint64_t lasBlockPoints = 32'768;
constexpr size_t maxReadBytes = size_t{4} << 20U;

/// Whether the bytes after the counted points are more points, as left by a writer that never updated its header.
bool surplusIsPoints(const LasFile& file) {
    if ((file.pointsEnd - file.pointsStart) % file.layout.bytes != 0) return file.claimedPoints == 0;
    const Bytes last = file.source->read(file.pointsEnd - file.layout.bytes, file.layout.bytes);
    return std::ranges::any_of(last, [](uint8_t byte) { return byte != 0; });
}

uint64_t countPoints(LasFile& file) {
    const uint64_t dataBytes = file.pointsEnd - file.pointsStart;
    const uint64_t pointsThatFit = dataBytes / file.layout.bytes;
    if (pointsThatFit <= file.claimedPoints || surplusIsPoints(file)) return pointsThatFit;
    file.warnings.push_back(fmt::format("The {} bytes after the last point that the header counts were left out.",
                                        dataBytes - file.claimedPoints * file.layout.bytes));
    return file.claimedPoints;
}

class UncompressedBlocks final : public PointBlocks {
public:
    explicit UncompressedBlocks(LasFile& file)
        : file_(file),
          points_(countPoints(file)),
          pointsPerBlock_(std::min(lasBlockPoints, maxReadBytes / file.layout.bytes)) {}

    uint64_t expectedPoints() const override { return points_; }
    size_t count() const override { return (points_ + pointsPerBlock_ - 1) / pointsPerBlock_; }

    void read(size_t block, std::vector<FilePoint>& points) const override {
        const uint64_t first = block * pointsPerBlock_;
        points.resize(std::min(pointsPerBlock_, points_ - first));
        const size_t length = points.size() * file_.layout.bytes;
        const auto records = std::make_unique_for_overwrite<uint8_t[]>(length);
        file_.source->readInto(file_.pointsStart + first * file_.layout.bytes, {records.get(), length});
        file_.layout.unpack(records.get(), points);
    }

private:
    const LasFile& file_;
    uint64_t points_;
    uint64_t pointsPerBlock_;
};

}  // namespace

std::unique_ptr<PointBlocks> openLasBlocks(LasFile& file) {
    return std::make_unique<UncompressedBlocks>(file);
}

}  // namespace geodrape::formats
