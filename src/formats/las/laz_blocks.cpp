#include <deque>
#include <map>
#include <mutex>

#include "formats/las/laz_chunks.hpp"
#include "formats/las/point_blocks.hpp"

namespace geodrape::formats {
namespace {

/// A longer chunk is split into blocks of this size. The usual chunk of 50,000 points is one block.
constexpr uint64_t lazBlockPoints = 65'536;

/// Copies of the decoder at the starts of blocks inside long chunks. Their number is bounded: it keeps the latest, for
/// sequential reading, and an evenly spaced set, so that a random read need not decode much.
class DecoderCheckpoints {
public:
    struct Checkpoint {
        size_t block = 0;
        std::unique_ptr<LazDecoder> decoder;
    };

    explicit DecoderCheckpoints(size_t blocks) : interval_(blocks / maxSpacedCount + 1) {}

    /// A copy of the last checkpoint from block `first` to block `last`. Without one, returns `first` and no decoder.
    Checkpoint lastBetween(size_t first, size_t last) const {
        const std::scoped_lock lock(mutex_);
        const auto after = byBlock_.upper_bound(last);
        if (after == byBlock_.lower_bound(first)) return {first, nullptr};
        const auto& [block, decoder] = *std::prev(after);
        return {block, decoder->clone()};
    }

    void add(size_t block, const LazDecoder& decoder) {
        const std::scoped_lock lock(mutex_);
        if (byBlock_.contains(block)) return;
        byBlock_.emplace(block, decoder.clone());
        if (block % interval_ != 0) latest_.push_back(block);
        if (latest_.size() > maxLatestCount) {
            byBlock_.erase(latest_.front());
            latest_.pop_front();
        }
    }

private:
    static constexpr size_t maxSpacedCount = 64;
    static constexpr size_t maxLatestCount = 32;

    size_t interval_;
    mutable std::mutex mutex_;
    std::map<size_t, std::unique_ptr<LazDecoder>> byBlock_;
    std::deque<size_t> latest_;
};

/// The index of each chunk's first block, followed by the total number of blocks.
std::vector<size_t> firstBlocksOf(const std::vector<LazChunk>& chunks) {
    std::vector<size_t> first{0};
    for (const LazChunk& chunk : chunks)
        first.push_back(first.back() + (chunk.points + lazBlockPoints - 1) / lazBlockPoints);
    return first;
}

class LazBlocks final : public PointBlocks {
public:
    explicit LazBlocks(LasFile& file)
        : file_(file),
          setup_(readLazSetup(file)),
          chunks_(findLazChunks(file, setup_)),
          firstBlocks_(firstBlocksOf(chunks_)),
          checkpoints_(firstBlocks_.back()) {}

    uint64_t expectedPoints() const override {
        uint64_t points = 0;
        for (const LazChunk& chunk : chunks_) points += chunk.points;
        return points;
    }

    size_t count() const override { return firstBlocks_.back(); }

    void read(size_t block, std::vector<FilePoint>& points) const override {
        const auto index =
            static_cast<size_t>(std::ranges::upper_bound(firstBlocks_, block) - firstBlocks_.begin() - 1);
        const LazChunk& chunk = chunks_[index];
        const size_t first = firstBlocks_[index];
        const size_t last = firstBlocks_[index + 1] - 1;
        // Reads of one long chunk are serialised, or each thread would repeat the decoding that another is doing.
        std::unique_lock chunkLock(chunkMutexes_[index % chunkMutexes_.size()], std::defer_lock);
        if (first != last) chunkLock.lock();

        auto [at, decoder] = checkpoints_.lastBetween(first, block);
        if (!decoder) decoder = open(chunk, first == last);
        for (; at <= block; ++at) {
            const size_t wanted = std::min(lazBlockPoints, chunk.points - (at - first) * lazBlockPoints);
            points.clear();
            decoder->decode(wanted, points);
            if (points.size() < wanted || (at == last && !decoder->isExhausted())) {
                salvage(chunk, *decoder, points.size() == wanted, points);
                if (at < block) points.clear();
                return;
            }
            if (at < last) checkpoints_.add(at + 1, *decoder);
        }
    }

private:
    /// A long chunk is streamed rather than buffered, so that no checkpoint keeps all of its bytes in memory.
    std::unique_ptr<LazDecoder> open(const LazChunk& chunk, bool oneBlock) const {
        const SourceRange bytes{file_.source, chunk.start, chunk.bytes};
        const bool layered = setup_.scheme == LazSetup::Scheme::Layered;
        return (layered ? openLayeredChunk : openPointwiseChunk)(setup_, oneBlock ? bytes.buffered() : bytes);
    }

    /// Keeps the trustworthy points of a chunk whose point count and byte count disagree.
    void salvage(const LazChunk& chunk, LazDecoder& decoder, bool bytesLeft, std::vector<FilePoint>& points) const {
        if (chunk.known == LazChunk::Known::SizeAndCount) return points.clear();
        // The file is truncated, and the points before the cut are valid.
        if (chunk.known == LazChunk::Known::Neither) return;
        if (bytesLeft) takeUncounted(decoder, points);
        // Either the header's count is wrong or the data is damaged. Damage soon puts points outside the bounds.
        const auto isInBounds = [this](const FilePoint& point) {
            return file_.headerBoundsContain({point.position, point.position});
        };
        if (!points.empty() && isInBounds(points.front()))
            points.erase(std::ranges::find_if_not(points, isInBounds), points.end());
    }

    static void takeUncounted(LazDecoder& decoder, std::vector<FilePoint>& points) {
        while (decoder.remainingBytes() > 0 && points.size() < 2 * lazBlockPoints) {
            const size_t before = points.size();
            decoder.decode(1, points);
            if (points.size() == before) return;
        }
    }

    const LasFile& file_;
    LazSetup setup_;
    std::vector<LazChunk> chunks_;
    std::vector<size_t> firstBlocks_;
    mutable DecoderCheckpoints checkpoints_;
    mutable std::array<std::mutex, 61> chunkMutexes_;
};

}  // namespace

std::unique_ptr<PointBlocks> openLazBlocks(LasFile& file) {
    return std::make_unique<LazBlocks>(file);
}

}  // namespace geodrape::formats
