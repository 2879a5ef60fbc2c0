#include "tiles/sources/raster/raster_map.hpp"

#include <algorithm>
#include <cmath>

#include "formats/image_halving.hpp"
#include "tiles/sources/raster/raster_colours.hpp"
#include "tiles/sources/tile_set.hpp"

namespace geodrape::tiles {
namespace {

/// A finer zoom is not worth four times the tiles if the raster exceeds the last by less than this part of a zoom.
constexpr double zoomSlack = 0.1;

MapInfo rasterMapInfo(const SourceSpec& spec, const OpenedRaster& raster) {
    const RasterPlace& place = raster.place;
    const std::string copyright = raster.file.copyright();
    MapInfo info{.name = shortNameOf(spec.location), .bounds = place.bounds};
    info.credit = spec.credit.value_or(copyright.empty() ? "Map: " + info.name : copyright);
    const auto toZoom = [](double zoom) {
        return static_cast<int>(std::clamp<double>(std::ceil(zoom), 0, geo::finestZoom));
    };
    info.maxZoom = std::min(toZoom(place.nativeZoom - zoomSlack), spec.maxZoom.value_or(geo::finestZoom));
    info.minZoom = std::min(toZoom(place.nativeZoom - lastLevelOf(place.size) + 1), info.maxZoom);
    if (raster.fineZoomsOnly)
        info.minZoom = std::clamp(static_cast<int>(place.nativeZoom) - 1, info.minZoom, info.maxZoom);
    return info;
}

}  // namespace

MapDecoder rasterDecoder(const SourceSpec& spec, OpenedRaster raster) {
    MapInfo info = rasterMapInfo(spec, raster);
    const RasterPlace place = raster.place;
    const auto readColours = [colours = RasterColours(raster.file)](RasterFile& from, const RasterWindow& window) {
        return colours.read(from, window);
    };
    const auto pixels = std::make_shared<RasterPixels>(std::move(raster), readColours, formats::halved);
    const auto paint = [pixels, place](geo::TileId tile, ByteSpan,
                                       const std::stop_token& stop) -> std::optional<formats::Image> {
        const TileWarp warp = pixels->use([&](RasterFile& from) { return TileWarp(from, place, tile); });
        const std::optional<RasterWindow>& window = warp.window();
        if (!window) return std::nullopt;
        return warp.paint(pixels->read(*window, stop), !pixels->usesOwnPyramid(window->level));
    };
    // Even a local raster can take long: its pyramid has to be made, and a VRT may name remote files.
    return {.info = std::move(info), .paint = paint, .blockingIo = true, .sidePx = geo::tileSizePx};
}

}  // namespace geodrape::tiles
