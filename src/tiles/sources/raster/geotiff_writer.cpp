#include "tiles/sources/raster/geotiff_writer.hpp"

#include <fmt/format.h>

#include <array>
#include <filesystem>
#include <memory>

#include "base/atomic_file.hpp"
#include "base/error.hpp"
#include "tiles/sources/raster/gdal_library.hpp"

namespace geodrape::tiles {

template <class Value>
void writeGeoTiff(const std::filesystem::path& path, const GeoTiffLayout& layout, std::span<const Value> values) {
    const GdalLibrary& api = gdal();
    constexpr GDALDataType type = sizeof(Value) == 1 ? GDT_Byte : GDT_Float32;
    // GDAL writes into memory, so that it never sees the user's path, which it might take for a command.
    const std::string inMemory = fmt::format("/vsimem/geodrape-{}.tif", fmt::ptr(&layout));
    std::array<const char*, 4> options{"COMPRESS=DEFLATE", "TILED=YES",
                                       type == GDT_Byte ? "PREDICTOR=1" : "PREDICTOR=3", nullptr};
    const auto [width, height] = std::pair(layout.size.x, layout.size.y);
    std::unique_ptr<void, void (*)(void*)> dataset(
        api.GDALCreate(api.GDALGetDriverByName("GTiff"), inMemory.c_str(), width, height, 1, type,
                       const_cast<char**>(options.data())),
        [](void* open) { gdal().GDALClose(open); });
    std::array<double, 6> affine{layout.corner.x, layout.pixel.x, 0, layout.corner.y, 0, -layout.pixel.y};
    GDALRasterBandH band = dataset ? api.GDALGetRasterBand(dataset.get(), 1) : nullptr;
    const bool written = dataset && api.GDALSetGeoTransform(dataset.get(), affine.data()) == CE_None &&
                         api.GDALSetProjection(dataset.get(), layout.crs.c_str()) == CE_None &&
                         api.GDALSetRasterNoDataValue(band, layout.noData) == CE_None &&
                         api.GDALRasterIOEx(band, GF_Write, 0, 0, width, height, const_cast<Value*>(values.data()),
                                            width, height, type, 0, 0, nullptr) == CE_None;
    dataset.reset();

    vsi_l_offset length = 0;
    const std::unique_ptr<GByte, void (*)(void*)> bytes(api.VSIGetMemFileBuffer(inMemory.c_str(), &length, 1),
                                                        api.VSIFree);
    if (!written || !bytes)
        throw InputError(path.string(), fmt::format("cannot be written: {}", api.CPLGetLastErrorMsg()));
    writeFileAtomically(path, {bytes.get(), length});
}

template void writeGeoTiff(const std::filesystem::path&, const GeoTiffLayout&, std::span<const uint8_t>);
template void writeGeoTiff(const std::filesystem::path&, const GeoTiffLayout&, std::span<const float>);

}  // namespace geodrape::tiles
