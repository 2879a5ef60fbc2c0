#include "tiles/sources/raster/gdal_library.hpp"

#include <cstdlib>

#include "tiles/sources/raster/gdal_network.hpp"

namespace geodrape::tiles {
namespace {

/// GDAL's own choice is a twentieth of the machine's memory.
constexpr int64_t blockCacheBytes = 16 << 20;

GdalLibrary load() {
    const GdalLibrary api{SharedLibrary(GEODRAPE_GDAL_LIBRARY, "rasters need GDAL, which cannot be loaded")};
    api.CPLSetErrorHandler(api.CPLQuietErrorHandler);
    if (std::getenv("GDAL_CACHEMAX") == nullptr) api.GDALSetCacheMax64(blockCacheBytes);
    takeOverGdalFiles(api);
    api.GDALAllRegister();
    cutGdalOffNetwork(api);
    return api;
}

}  // namespace

const GdalLibrary& gdal() {
    static const GdalLibrary api = load();
    return api;
}

}  // namespace geodrape::tiles
