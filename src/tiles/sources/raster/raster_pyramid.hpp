#pragma once

#include <functional>
#include <optional>
#include <stop_token>

#include "base/file_handle.hpp"
#include "tiles/sources/raster/raster_file.hpp"

namespace geodrape {

/// The overviews that a raster lacks, made in one pass and kept in a nameless file, so that they take no memory.
class RasterPyramid {
public:
    using Reader = std::function<Image(const RasterWindow&)>;
    /// It alone knows what the four bytes of a pixel mean.
    using Halver = Image (*)(const Image&);

    /// The finest level worth keeping, or nothing where the raster is quick to read as it is.
    static std::optional<int> firstLevelFor(const RasterLayout& layout);

    /// Makes its file in `folder`, or else among the temporary files. Throws InputError, or Cancelled once stopped.
    RasterPyramid(const RasterLayout& layout, const Reader& reader, Halver halver, const std::string& folder,
                  const std::stop_token& stop);

    /// From firstLevelFor() up. Any thread may call it.
    Image read(const RasterWindow& window) const;

private:
    /// Fills a level piece by piece from a finer one.
    void fill(int level, int fromLevel, RasterSize piece, const Reader& reader, const std::stop_token& stop);
    uint64_t offsetOf(int level, int x, int y) const;

    RasterSize size_;
    int firstLevel_;
    Halver halver_;
    FileHandle file_;
};

/// The level at which a raster is one pixel.
int lastLevelOf(RasterSize size);

}  // namespace geodrape
