#include "tiles/sources/raster/raster_pixels.hpp"

#include <algorithm>
#include <filesystem>

#include "base/log.hpp"
#include "net/network.hpp"
#include "net/url.hpp"
#include "tiles/sources/raster/raster_projection.hpp"

namespace geodrape::tiles {
namespace {

namespace fs = std::filesystem;

constexpr size_t mostOpenFiles = 4;
constexpr uint64_t largestWholeDownloadBytes = 64 << 20;

RasterSource toRasterSource(const SourceSpec& spec, const std::shared_ptr<const ByteSource>& file,
                            net::Network& network) {
    RasterSource source{.name = file->name(), .remoteFiles = std::make_shared<RemoteFiles>(network)};
    if (net::isUrl(spec.location)) {
        source.path = "/vsicurl/" + spec.location;
        source.remoteFiles->add(spec.location, file);
    } else {
        // To GDAL, a relative name such as "PG:x" would be a connection.
        source.path = fs::absolute(spec.location).string();
    }
    return source;
}

}  // namespace

OpenedRaster openRaster(const SourceSpec& spec, const std::shared_ptr<const ByteSource>& file, net::Network& network,
                        const geo::Site* site) {
    const bool isRemote = net::isUrl(spec.location);
    const bool isLargeDownload = isRemote && file->size() > largestWholeDownloadBytes;
    RasterSource source = toRasterSource(spec, file, network);
    RasterFile raster(source);
    RasterCrs crs = findRasterCrs(raster, *file, spec);
    try {
        source.projection = std::make_shared<const RasterProjection>(geo::siteAround(crs.crs, raster.extent()), site);
    } catch (const InputError& error) {
        throw InputError(source.name, error.what());
    }
    raster.setProjection(source.projection);
    const std::optional<RasterPlace> place = locateRaster(raster);
    if (!place)
        throw InputError(source.name, "its coordinates are not on the Earth; its coordinate system may be wrong");

    RasterFacts facts{.format = raster.format(),
                      .size = place->size,
                      .bounds = place->tightBounds,
                      .isRemote = isRemote,
                      .crs = geo::describeLayerCrs(source.projection->own(), *source.projection->transform()),
                      .notes = {crs.note}};
    facts.notes.insert(facts.notes.end(), facts.crs->shift.notes.begin(), facts.crs->shift.notes.end());

    const RasterLayout layout = raster.layout();
    const bool fineZoomsOnly = isLargeDownload && layout.overviewLevels == 0 && RasterPyramid::firstLevelFor(layout);
    if (fineZoomsOnly) log(LogLevel::Warning, source.name + " has no overviews, so it shows only from close by");
    return {std::move(source), std::move(raster),         *place, std::move(crs), std::move(facts),
            fineZoomsOnly,     network.options().cacheDir};
}

RasterValues readRasterValues(const SourceSpec& spec, const std::shared_ptr<const ByteSource>& file,
                              net::Network& network) {
    return RasterFile(toRasterSource(spec, file, network)).values();
}

RasterPixels::RasterPixels(OpenedRaster raster, Reader reader, RasterPyramid::Halver halver)
    : source_(std::move(raster.source)),
      layout_(raster.file.layout()),
      pyramidLevel_(raster.fineZoomsOnly ? std::nullopt : RasterPyramid::firstLevelFor(layout_)),
      scratchFolder_(std::move(raster.scratchFolder)),
      reader_(std::move(reader)),
      halver_(halver),
      unopened_((raster.facts.isRemote ? mostOpenFiles : std::min<size_t>(coreCount(), mostOpenFiles)) - 1) {
    idle_.push_back(std::move(raster.file));
}

formats::Image RasterPixels::read(const RasterWindow& window, const std::stop_token& stop) {
    if (usesOwnPyramid(window.level)) return pyramid(stop).read(window);
    return use([&](RasterFile& file) { return reader_(file, window); });
}

std::optional<RasterFile> RasterPixels::borrow() {
    std::unique_lock lock(filesMutex_);
    returned_.wait(lock, [this] { return !idle_.empty() || unopened_ > 0; });
    if (idle_.empty()) {
        --unopened_;
        return std::nullopt;
    }
    RasterFile file = std::move(idle_.back());
    idle_.pop_back();
    return file;
}

void RasterPixels::giveBack(std::optional<RasterFile> file) {
    const std::scoped_lock lock(filesMutex_);
    if (file) {
        idle_.push_back(std::move(*file));
    } else {
        ++unopened_;
    }
    returned_.notify_one();
}

const RasterPyramid& RasterPixels::pyramid(const std::stop_token& stop) {
    const std::scoped_lock lock(pyramidMutex_);
    if (pyramid_) return *pyramid_;
    if (pyramidFailure_) throw InputError(*pyramidFailure_);
    try {
        return pyramid_.emplace(use([&](RasterFile& file) {
            const auto read = [&](const RasterWindow& window) { return reader_(file, window); };
            return RasterPyramid(layout_, read, halver_, scratchFolder_, stop);
        }));
    } catch (const net::NetworkError&) {
        throw;
    } catch (const InputError& error) {
        // Every tile would otherwise read the whole file up to the same fault.
        pyramidFailure_ = error.what();
        throw;
    }
}

}  // namespace geodrape::tiles
