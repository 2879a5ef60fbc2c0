#include "tiles/sources/raster/gdal_library.hpp"

#include <dlfcn.h>

#include <cstdlib>

#include "base/error.hpp"
#include "tiles/sources/raster/gdal_network.hpp"

namespace geodrape {
namespace {

/// GDAL's own choice is a twentieth of the machine's memory.
constexpr int64_t blockCacheBytes = 16 << 20;

void* required(void* found) {
    if (found == nullptr) throw InputError("rasters need GDAL, which cannot be loaded", dlerror());
    return found;
}

GdalLibrary load() {
    // Never unloaded, since GDAL leaves destructors with every thread that has used it.
    void* library = required(dlopen(GEODRAPE_GDAL_LIBRARY, RTLD_LAZY | RTLD_LOCAL));
    GdalLibrary api{};
#define GEODRAPE_FIND(name) api.name = reinterpret_cast<decltype(api.name)>(required(dlsym(library, #name)));
    GEODRAPE_GDAL_FUNCTIONS(GEODRAPE_FIND)
#undef GEODRAPE_FIND
    api.fileSystemOf =
        reinterpret_cast<decltype(api.fileSystemOf)>(dlsym(library, "_ZN14VSIFileManager10GetHandlerEPKc"));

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

}  // namespace geodrape
