#pragma once

#include <condition_variable>
#include <filesystem>

#include "tiles/sources/raster/raster_crs.hpp"
#include "tiles/sources/raster/raster_facts.hpp"
#include "tiles/sources/raster/raster_pyramid.hpp"
#include "tiles/sources/raster/raster_warp.hpp"
#include "tiles/sources/source_spec.hpp"

namespace geodrape::tiles {

/// A raster that has been opened and georeferenced.
struct OpenedRaster {
    RasterSource source;
    RasterFile file;
    RasterPlace place;
    RasterCrs crs;
    RasterFacts facts;
    /// Set for a remote raster that has no overviews and is too large to download in order to build them. It then shows
    /// only from close by.
    bool fineZoomsOnly = false;
    /// Where the overviews that the raster lacks are written.
    std::filesystem::path scratchFolder;
};

// `file` is the opened spec.location. Both functions throw InputError.
/// `site` may be null.
OpenedRaster openRaster(const SourceSpec& spec, const std::shared_ptr<const ByteSource>& file, net::Network& network,
                        const geo::Site* site);
/// Quicker than openRaster(), since it does not georeference the raster.
RasterValues readRasterValues(const SourceSpec& spec, const std::shared_ptr<const ByteSource>& file,
                              net::Network& network);

/// Reads a raster's pixels at any overview level, from any number of threads.
class RasterPixels {
public:
    using Reader = std::function<formats::Image(RasterFile&, const RasterWindow&)>;

    RasterPixels(OpenedRaster raster, Reader reader, RasterPyramid::Halver halver);

    /// Throws InputError, or Cancelled once stopped.
    formats::Image read(const RasterWindow& window, const std::stop_token& stop);
    /// Whether the level is read from our own RasterPyramid, and not through GDAL.
    bool usesOwnPyramid(int level) const { return pyramidLevel_ && level >= *pyramidLevel_; }

    /// Calls `work` with a RasterFile from a pool, since GDAL datasets are not thread-safe.
    /// If `work` throws, that file is closed, since GDAL may remember the failure.
    template <class Work>
    auto use(const Work& work) {
        std::optional<RasterFile> file = borrow();
        try {
            if (!file) file.emplace(source_);
            auto result = work(*file);
            giveBack(std::move(file));
            return result;
        } catch (...) {
            giveBack(std::nullopt);
            throw;
        }
    }

private:
    std::optional<RasterFile> borrow();
    void giveBack(std::optional<RasterFile> file);
    const RasterPyramid& pyramid(const std::stop_token& stop);

    const RasterSource source_;
    const RasterLayout layout_;
    const std::optional<int> pyramidLevel_;
    const std::filesystem::path scratchFolder_;
    const Reader reader_;
    const RasterPyramid::Halver halver_;

    std::mutex filesMutex_;
    std::condition_variable returned_;
    std::vector<RasterFile> idle_;
    /// How many more RasterFiles the pool may open.
    size_t unopened_;

    std::mutex pyramidMutex_;
    std::optional<RasterPyramid> pyramid_;
    std::optional<std::string> pyramidFailure_;
};

}  // namespace geodrape::tiles
