#pragma once

#include <functional>
#include <optional>

#include "geo/mercator.hpp"
#include "tiles/sources/raster/raster_file.hpp"

namespace geodrape {

struct RasterPlace {
    RasterSize size;
    /// With a margin, so that nothing of it lies outside.
    GeoBox bounds;
    /// At which a tile's pixels are as large as the raster's. It is seldom whole.
    double nativeZoom = 0;
    /// With no margin.
    GeoBox tightBounds;
};

/// Nothing where its coordinates are not on the Earth.
std::optional<RasterPlace> locateRaster(RasterFile& file);

/// Where each pixel of one tile lies in a raster.
class TileWarp {
public:
    TileWarp(RasterFile& file, const RasterPlace& place, TileId tile);

    /// What to read for the tile; nothing where it misses the raster.
    const std::optional<RasterWindow>& window() const { return window_; }
    /// From the window's pixels, with alpha multiplied in. With `isSqueezed`, a window that overhangs the
    /// raster's edge holds just the part within it, as GDAL reads it.
    Image paint(const Image& pixels, bool isSqueezed) const;

private:
    void traceRows(RasterFile& file, const GeoBox& bounds, TileId tile);
    void chooseWindow(double nativeZoom, TileId tile);

    RasterSize size_;
    /// In the raster's own pixels; NaN outside it.
    std::vector<double> columns_;
    std::vector<double> rows_;
    std::optional<RasterWindow> window_;
};

}  // namespace geodrape
