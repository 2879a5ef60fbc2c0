#include "tiles/sources/raster/raster_pyramid.hpp"

#include <bit>
#include <filesystem>

#include "base/error.hpp"
#include "base/platform/system_error.hpp"

namespace geodrape::tiles {
namespace {

constexpr double quickToReadPixels = 512 * 512;
/// Limits on the first level, at four bytes a pixel on disk. A sequential raster has no other quick way to its fine
/// levels, so it gets more.
constexpr double mostPixelsKept = 64e6;
constexpr double mostSequentialPixelsKept = 512e6;
constexpr int pieceSidePx = 1024;
constexpr const char* pyramidErrorSubject = "the overviews of a raster cannot be kept on the disk";

TemporaryFile makeScratchFile(const std::filesystem::path& preferredFolder) {
    std::error_code ignored;
    for (const std::filesystem::path& folder : {preferredFolder, std::filesystem::temp_directory_path(ignored)}) {
        if (folder.empty()) continue;
        if (TemporaryFile file(folder, TemporaryFile::Purpose::Scratch); file) return file;
    }
    throw InputError(pyramidErrorSubject, lastSystemError());
}

/// The size to read at a time. It follows the raster's blocks, so that each is decoded once, in multiples of `step`.
RasterSize pieceFor(const RasterLayout& layout, int level, int step) {
    const int width = layout.size.atLevel(level).width;
    const int side = std::max(pieceSidePx, step);
    if (layout.block.width < layout.size.width) return {side, side};
    return {width, std::max(step, pieceSidePx * pieceSidePx / width / step * step)};
}

}  // namespace

int lastLevelOf(RasterSize size) {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(size.width, size.height) - 1)));
}

std::optional<int> RasterPyramid::firstLevelFor(const RasterLayout& layout) {
    const int stored = layout.isSequential ? 0 : layout.overviewLevels;
    if (layout.size.atLevel(stored).pixels() <= quickToReadPixels) return std::nullopt;
    int level = layout.isSequential ? 0 : stored + 1;
    while (layout.size.atLevel(level).pixels() > (layout.isSequential ? mostSequentialPixelsKept : mostPixelsKept))
        ++level;
    return level;
}

RasterPyramid::RasterPyramid(const RasterLayout& layout, const Reader& reader, Halver halver,
                             const std::filesystem::path& folder, const std::stop_token& stop)
    : size_(layout.size), firstLevel_(firstLevelFor(layout).value()), halver_(halver), file_(makeScratchFile(folder)) {
    const int stored = layout.isSequential ? 0 : layout.overviewLevels;
    fill(firstLevel_, stored, pieceFor(layout, stored, 1 << (firstLevel_ - stored)), reader, stop);
    for (int level = firstLevel_ + 1; level <= lastLevelOf(size_); ++level) {
        fill(
            level, level - 1, {8 * pieceSidePx, 64}, [this](const RasterWindow& window) { return read(window); }, stop);
    }
}

void RasterPyramid::fill(int level, int fromLevel, RasterSize piece, const Reader& reader,
                         const std::stop_token& stop) {
    const RasterSize from = size_.atLevel(fromLevel);
    const int steps = level - fromLevel;
    for (int top = 0; top < from.height; top += std::min(piece.height, from.height - top)) {
        for (int left = 0; left < from.width; left += std::min(piece.width, from.width - left)) {
            if (stop.stop_requested()) throw Cancelled();
            formats::Image image = reader({fromLevel, left, top, std::min(piece.width, from.width - left),
                                           std::min(piece.height, from.height - top)});
            for (int i = 0; i < steps; ++i) image = halver_(image);
            for (int y = 0; y < image.height; ++y) {
                const ByteSpan row(image.pixel(0, y), static_cast<size_t>(image.width) * 4);
                if (!file_.handle().writeAt(offsetOf(level, left >> steps, (top >> steps) + y), row))
                    throw InputError(pyramidErrorSubject, lastSystemError());
            }
        }
    }
}

formats::Image RasterPyramid::read(const RasterWindow& window) const {
    formats::Image image(window.width, window.height);
    const size_t rowBytes = static_cast<size_t>(window.width) * 4;
    for (int y = 0; y < window.height; ++y) {
        const uint64_t offset = offsetOf(window.level, window.left, window.top + y);
        if (file_.handle().readAt(offset, {image.pixel(0, y), rowBytes}) != rowBytes)
            throw InputError(pyramidErrorSubject, lastSystemError());
    }
    return image;
}

uint64_t RasterPyramid::offsetOf(int level, int x, int y) const {
    uint64_t pixels = static_cast<uint64_t>(y) * size_.atLevel(level).width + x;
    for (int finer = firstLevel_; finer < level; ++finer)
        pixels += static_cast<uint64_t>(size_.atLevel(finer).pixels());
    return 4 * pixels;
}

}  // namespace geodrape::tiles
