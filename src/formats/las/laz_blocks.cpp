#include <deque>
#include <map>
#include <mutex>

#include "formats/las/laz_chunks.hpp"
#include "formats/las/point_blocks.hpp"

namespace geodrape {
namespace {

/// A chunk is one block up to this size, which the usual 50,000 points are well within.
constexpr uint64_t blockPoints = 65'536;

/// Decoders paused at the starts of blocks inside long chunks. It keeps a bounded number: the latest, for reading in
/// order, and an even spread, so that no later read has to go back far.
class Bookmarks {
public:
    struct Mark {
        size_t block = 0;
        std::unique_ptr<LazDecoder> decoder;
    };

    explicit Bookmarks(size_t blocks) : spread_(blocks / spreadMarks + 1) {}

    /// A copy of the last one from `first` to `last`. Without one, `first` and no decoder.
    Mark lastBetween(size_t first, size_t last) const {
        const std::scoped_lock lock(mutex_);
        const auto after = marks_.upper_bound(last);
        if (after == marks_.lower_bound(first)) return {first, nullptr};
        const auto& [block, decoder] = *std::prev(after);
        return {block, decoder->clone()};
    }

    void add(size_t block, const LazDecoder& decoder) {
        const std::scoped_lock lock(mutex_);
        if (marks_.contains(block)) return;
        marks_.emplace(block, decoder.clone());
        if (block % spread_ != 0) latest_.push_back(block);
        if (latest_.size() > latestMarks) {
            marks_.erase(latest_.front());
            latest_.pop_front();
        }
    }

private:
    static constexpr size_t spreadMarks = 64;
    static constexpr size_t latestMarks = 32;

    size_t spread_;
    mutable std::mutex mutex_;
    std::map<size_t, std::unique_ptr<LazDecoder>> marks_;
    std::deque<size_t> latest_;
};

/// Where each chunk's blocks start, and then the count of all.
std::vector<size_t> firstBlocksOf(const std::vector<LazChunk>& chunks) {
    std::vector<size_t> first{0};
    for (const LazChunk& chunk : chunks) first.push_back(first.back() + (chunk.points + blockPoints - 1) / blockPoints);
    return first;
}

class LazBlocks final : public PointBlocks {
public:
    explicit LazBlocks(LasFile& file)
        : file_(file),
          setup_(readLazSetup(file)),
          chunks_(findLazChunks(file, setup_)),
          firstBlocks_(firstBlocksOf(chunks_)),
          bookmarks_(firstBlocks_.back()) {}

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
        // The readers of one long chunk take turns, or each would decode what the one before is decoding.
        std::unique_lock turn(turns_[index % turns_.size()], std::defer_lock);
        if (first != last) turn.lock();

        auto [at, decoder] = bookmarks_.lastBetween(first, block);
        if (!decoder) decoder = open(chunk, first == last);
        for (; at <= block; ++at) {
            const size_t wanted = std::min(blockPoints, chunk.points - (at - first) * blockPoints);
            points.clear();
            decoder->decode(wanted, points);
            if (points.size() < wanted || (at == last && !decoder->spent())) {
                salvage(chunk, *decoder, points.size() == wanted, points);
                if (at < block) points.clear();
                return;
            }
            if (at < last) bookmarks_.add(at + 1, *decoder);
        }
    }

private:
    /// A long chunk is read as it is decoded, so that no bookmark holds on to all of its bytes.
    std::unique_ptr<LazDecoder> open(const LazChunk& chunk, bool oneBlock) const {
        const ByteRange bytes{file_.source, chunk.start, chunk.bytes};
        const bool layered = setup_.scheme == LazSetup::Scheme::Layered;
        return (layered ? openLayeredChunk : openPointwiseChunk)(setup_, oneBlock ? bytes.held() : bytes);
    }

    /// For a chunk whose points and bytes did not end together.
    void salvage(const LazChunk& chunk, LazDecoder& decoder, bool bytesLeft, std::vector<FilePoint>& points) const {
        if (chunk.known == LazChunk::Known::SizeAndCount) return points.clear();
        // The file is cut, and the points before the cut are sound.
        if (chunk.known == LazChunk::Known::Neither) return;
        if (bytesLeft) takeUncounted(decoder, points);
        // The header's count may be wrong, but damage looks the same, and soon throws the points far off.
        const auto held = [this](const FilePoint& point) {
            return file_.claimsToHold({point.position, point.position});
        };
        if (!points.empty() && held(points.front())) points.erase(std::ranges::find_if_not(points, held), points.end());
    }

    static void takeUncounted(LazDecoder& decoder, std::vector<FilePoint>& points) {
        while (decoder.leftBytes() > 0 && points.size() < 2 * blockPoints) {
            const size_t before = points.size();
            decoder.decode(1, points);
            if (points.size() == before) return;
        }
    }

    const LasFile& file_;
    LazSetup setup_;
    std::vector<LazChunk> chunks_;
    std::vector<size_t> firstBlocks_;
    mutable Bookmarks bookmarks_;
    mutable std::array<std::mutex, 61> turns_;
};

}  // namespace

std::unique_ptr<PointBlocks> openLazBlocks(LasFile& file) {
    return std::make_unique<LazBlocks>(file);
}

}  // namespace geodrape
