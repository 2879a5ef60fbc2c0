#pragma once

#include "geo/layer_crs.hpp"
#include "tiles/sources/raster/raster_window.hpp"

namespace geodrape::tiles {

/// What `info` and the panels report about a raster, whether it is imagery or a DEM (a DTM or DSM).
struct RasterFacts {
    /// The name of GDAL's driver.
    std::string format;
    RasterSize size;
    /// The bounds of its outer edges, with no margin.
    geo::GeoBox bounds;
    bool isRemote = false;
    std::shared_ptr<const geo::LayerCrs> crs;
    /// For the user: where each part of its georeferencing came from, and each guess.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
};

/// `raster` is null for a source that is not a raster.
inline geo::LayerCrsList layerCrsOf(const std::shared_ptr<const RasterFacts>& raster) {
    return raster ? geo::LayerCrsList{raster->crs} : geo::LayerCrsList();
}

}  // namespace geodrape::tiles
