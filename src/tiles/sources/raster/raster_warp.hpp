#pragma once

#include <functional>
#include <optional>

#include "geo/mercator.hpp"
#include "tiles/sources/raster/raster_file.hpp"

namespace geodrape::tiles {

/// Where a raster lies on Earth, and its resolution.
struct RasterPlace {
    RasterSize size;
    /// Its bounds with a margin, so that no part of it lies outside.
    geo::GeoBox bounds;
    /// The fractional zoom at which a tile's pixels are as large as the raster's.
    double nativeZoom = 0;
    /// Its bounds with no margin.
    geo::GeoBox tightBounds;
};

/// Returns nothing if the raster's coordinates are not on the Earth.
std::optional<RasterPlace> locateRaster(RasterFile& file);

/// Reprojects a raster into one tile, by finding where each of the tile's pixels lies in the raster.
class TileWarp {
public:
    TileWarp(RasterFile& file, const RasterPlace& place, geo::TileId tile);

    /// The part of the raster to read for the tile. Empty if the tile misses the raster.
    const std::optional<RasterWindow>& window() const { return window_; }
    /// Resamples the window's pixels, which have premultiplied alpha, into the tile. At a coarse level, the window
    /// may overhang the raster's edge by part of a pixel. Set `isSqueezed` if GDAL read the pixels, since it spreads
    /// them over only the part inside the raster; those from a RasterPyramid cover the whole window.
    formats::Image paint(const formats::Image& pixels, bool isSqueezed) const;

private:
    void traceRows(RasterFile& file, const geo::GeoBox& bounds, geo::TileId tile);
    void chooseWindow(double nativeZoom, geo::TileId tile);

    RasterSize size_;
    /// For each pixel of the tile, its position in the raster's full-size pixels; NaN outside the raster.
    std::vector<double> columns_;
    std::vector<double> rows_;
    std::optional<RasterWindow> window_;
};

}  // namespace geodrape::tiles
