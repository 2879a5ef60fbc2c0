#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <stop_token>

#include "base/platform/temporary_file.hpp"
#include "tiles/sources/raster/raster_file.hpp"

namespace geodrape::tiles {

/// The overviews that a raster lacks, built in one pass and kept in an unnamed temporary file to save memory.
class RasterPyramid {
public:
    using Reader = std::function<formats::Image(const RasterWindow&)>;
    /// Downsamples an image by two. The caller supplies it, since a pixel's four bytes may be a colour or a height.
    using Halver = formats::Image (*)(const formats::Image&);

    /// The finest overview level worth building, or nothing where the raster is quick to read as it is.
    static std::optional<int> firstLevelFor(const RasterLayout& layout);

    /// Creates its file in `folder`, or else in the system's temporary folder.
    /// Throws InputError, or Cancelled once stopped.
    RasterPyramid(const RasterLayout& layout, const Reader& reader, Halver halver, const std::filesystem::path& folder,
                  const std::stop_token& stop);

    /// Reads a window at firstLevelFor() or any coarser level. Thread-safe.
    formats::Image read(const RasterWindow& window) const;

private:
    /// Fills a level piece by piece from a finer one.
    void fill(int level, int fromLevel, RasterSize piece, const Reader& reader, const std::stop_token& stop);
    uint64_t offsetOf(int level, int x, int y) const;

    RasterSize size_;
    int firstLevel_;
    Halver halver_;
    TemporaryFile file_;
};

/// The level at which a raster is one pixel.
int lastLevelOf(RasterSize size);

}  // namespace geodrape::tiles
