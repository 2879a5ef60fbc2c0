#pragma once

#include "geo/layer_crs.hpp"
#include "tiles/sources/raster/raster_window.hpp"

namespace geodrape {

/// What `info` and the panels tell of a raster, whether it is a map or elevation.
struct RasterFacts {
    /// The name of GDAL's driver.
    std::string format;
    RasterSize size;
    /// Around its outer edges, with no margin.
    GeoBox bounds;
    bool isRemote = false;
    std::shared_ptr<const LayerCrs> crs;
    /// Sentences for the user: where each part of its placement came from, and each guess.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
};

/// `raster` is null for a source that is no raster.
inline LayerCrsList layerCrsOf(const std::shared_ptr<const RasterFacts>& raster) {
    return raster ? LayerCrsList{raster->crs} : LayerCrsList();
}

}  // namespace geodrape
