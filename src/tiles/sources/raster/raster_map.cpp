#include "tiles/sources/raster/raster_map.hpp"

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <filesystem>

#include "base/log.hpp"
#include "base/text.hpp"
#include "formats/table/text_decoding.hpp"
#include "net/network.hpp"
#include "net/url.hpp"
#include "tiles/sources/raster/raster_colours.hpp"
#include "tiles/sources/raster/raster_pyramid.hpp"
#include "tiles/sources/raster/raster_warp.hpp"
#include "tiles/sources/tile_set.hpp"

namespace geodrape {
namespace {

namespace fs = std::filesystem;

constexpr size_t mostOpenFiles = 4;
constexpr uint64_t largestWholeDownloadBytes = 64 << 20;
constexpr uint64_t largestPrjBytes = 64 << 10;
/// A further zoom is not worth four times the tiles for less than this share of one.
constexpr double zoomSlack = 0.1;

/// GDAL reads a world file beside a JPEG or PNG, but not the .prj that comes with it.
std::string readPrjBeside(const fs::path& path) {
    for (const char* extension : {".prj", ".PRJ"}) {
        const fs::path prj = fs::path(path).replace_extension(extension);
        std::error_code ignored;
        if (fs::file_size(prj, ignored) <= largestPrjBytes)
            return std::string(trimmed(decodeText(openFile(prj)->readAll())));
    }
    return {};
}

RasterSource toRasterSource(const SourceSpec& spec, std::shared_ptr<const ByteSource> file, Network& network) {
    RasterSource source{.name = file->name(), .crs = spec.crs, .remoteFiles = std::make_shared<RemoteFiles>(network)};
    if (isUrl(spec.location)) {
        source.path = "/vsicurl/" + spec.location;
        source.remoteFiles->add(spec.location, std::move(file));
    } else {
        // To GDAL, a relative name such as "PG:x" would be a connection.
        source.path = fs::absolute(spec.location);
        source.fallbackCrs = readPrjBeside(spec.location);
    }
    return source;
}

/// Lends each worker a file of its own, since GDAL's are not thread-safe.
class RasterFiles {
public:
    RasterFiles(RasterSource source, RasterFile first, size_t most) : source_(std::move(source)), unopened_(most - 1) {
        idle_.push_back(std::move(first));
    }

    /// A file that has failed is closed, since GDAL may remember the failure.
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
    std::optional<RasterFile> borrow() {
        std::unique_lock lock(mutex_);
        returned_.wait(lock, [this] { return !idle_.empty() || unopened_ > 0; });
        if (idle_.empty()) {
            --unopened_;
            return std::nullopt;
        }
        RasterFile file = std::move(idle_.back());
        idle_.pop_back();
        return file;
    }

    void giveBack(std::optional<RasterFile> file) {
        const std::scoped_lock lock(mutex_);
        if (file) {
            idle_.push_back(std::move(*file));
        } else {
            ++unopened_;
        }
        returned_.notify_one();
    }

    RasterSource source_;
    std::mutex mutex_;
    std::condition_variable returned_;
    std::vector<RasterFile> idle_;
    size_t unopened_;
};

struct RasterPlan {
    RasterLayout layout;
    RasterPlace place;
    RasterColours colours;
    /// From this level up, pixels come from a pyramid of ours.
    std::optional<int> pyramidLevel;
    std::string scratchFolder;
};

class RasterPainter {
public:
    RasterPainter(RasterPlan plan, RasterSource source, RasterFile file, size_t mostFiles)
        : plan_(std::move(plan)), files_(std::move(source), std::move(file), mostFiles) {}

    std::optional<Image> paint(TileId tile, const std::stop_token& stop) {
        const TileWarp warp = files_.use([&](RasterFile& file) { return TileWarp(file, plan_.place, tile); });
        const std::optional<RasterWindow>& window = warp.window();
        if (!window) return std::nullopt;
        if (plan_.pyramidLevel && window->level >= *plan_.pyramidLevel)
            return warp.paint(pyramid(stop).read(*window), false);
        return warp.paint(files_.use([&](RasterFile& file) { return plan_.colours.read(file, *window); }), true);
    }

private:
    const RasterPyramid& pyramid(const std::stop_token& stop) {
        const std::scoped_lock lock(pyramidMutex_);
        if (pyramid_) return *pyramid_;
        if (pyramidFailure_) throw InputError(*pyramidFailure_);
        try {
            return pyramid_.emplace(files_.use([&](RasterFile& file) {
                const auto read = [&](const RasterWindow& window) { return plan_.colours.read(file, window); };
                return RasterPyramid(plan_.layout, read, plan_.scratchFolder, stop);
            }));
        } catch (const NetworkError&) {
            throw;
        } catch (const InputError& error) {
            // Every tile would otherwise read the whole file up to the same fault.
            pyramidFailure_ = error.what();
            throw;
        }
    }

    const RasterPlan plan_;
    RasterFiles files_;
    std::mutex pyramidMutex_;
    std::optional<RasterPyramid> pyramid_;
    std::optional<std::string> pyramidFailure_;
};

MapInfo toMapInfo(const SourceSpec& spec, const RasterPlace& place, const std::string& copyright) {
    MapInfo info{.name = shortNameOf(spec.location), .bounds = place.bounds};
    info.credit = spec.credit.value_or(copyright.empty() ? "Map: " + info.name : copyright);
    const auto toZoom = [](double zoom) {
        return static_cast<int>(std::clamp<double>(std::ceil(zoom), 0, finestZoom));
    };
    info.maxZoom = std::min(toZoom(place.nativeZoom - zoomSlack), spec.maxZoom.value_or(finestZoom));
    info.minZoom = std::min(toZoom(place.nativeZoom - lastLevelOf(place.size) + 1), info.maxZoom);
    return info;
}

}  // namespace

MapRecipe rasterRecipe(const SourceSpec& spec, std::shared_ptr<const ByteSource> file, Network& network) {
    const NetworkOptions options = network.options();
    if (options.offline) keepGdalOffline();
    const bool isRemote = isUrl(spec.location);
    const bool isLargeDownload = isRemote && file->size() > largestWholeDownloadBytes;
    RasterSource source = toRasterSource(spec, std::move(file), network);
    RasterFile raster(source);
    const std::optional<RasterPlace> place = locateRaster(raster);
    if (!place)
        throw InputError(source.name, "its coordinates are not on the Earth; its coordinate system may be wrong");

    const RasterLayout layout = raster.layout();
    RasterPlan plan{layout, *place, RasterColours(raster), RasterPyramid::firstLevelFor(layout), options.cacheDir};
    MapInfo info = toMapInfo(spec, *place, raster.copyright());
    if (isLargeDownload && plan.pyramidLevel && layout.overviewLevels == 0) {
        log(LogLevel::Warning, source.name + " has no overviews, so it shows only from close by");
        plan.pyramidLevel.reset();
        info.minZoom = std::clamp(static_cast<int>(place->nativeZoom) - 1, info.minZoom, info.maxZoom);
    }

    const size_t mostFiles = isRemote ? mostOpenFiles : std::min<size_t>(coreCount(), mostOpenFiles);
    const auto painter =
        std::make_shared<RasterPainter>(std::move(plan), std::move(source), std::move(raster), mostFiles);
    // Even a local raster can take long: its pyramid has to be made, and a VRT may name remote files.
    return {
        .info = std::move(info),
        .paint = [painter](TileId tile, ByteSpan, const std::stop_token& stop) { return painter->paint(tile, stop); },
        .patient = true,
        .sidePx = tileSizePx};
}

}  // namespace geodrape
