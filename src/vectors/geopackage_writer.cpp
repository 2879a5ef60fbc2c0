#include "vectors/geopackage_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "base/atomic_file.hpp"
#include "base/error.hpp"
#include "vectors/sources/ogr_library.hpp"

namespace geodrape::vectors {
namespace {

using Handle = std::unique_ptr<void, void (*)(void*)>;

struct WritingFunctions {
    SharedLibrary library = tiles::gdal().library;
    GEODRAPE_IMPORT(GDALDatasetCommitTransaction);
    GEODRAPE_IMPORT(GDALDatasetCreateLayer);
    GEODRAPE_IMPORT(GDALDatasetStartTransaction);
    GEODRAPE_IMPORT(OGR_F_Create);
    GEODRAPE_IMPORT(OGR_F_SetFieldDouble);
    GEODRAPE_IMPORT(OGR_F_SetFieldString);
    GEODRAPE_IMPORT(OGR_F_SetGeometryDirectly);
    GEODRAPE_IMPORT(OGR_Fld_Create);
    GEODRAPE_IMPORT(OGR_Fld_Destroy);
    GEODRAPE_IMPORT(OGR_G_CreateFromWkt);
    GEODRAPE_IMPORT(OGR_L_CreateFeature);
    GEODRAPE_IMPORT(OGR_L_CreateField);
    GEODRAPE_IMPORT(OGR_L_GetLayerDefn);
    GEODRAPE_IMPORT(OSRNewSpatialReference);
    GEODRAPE_IMPORT(OSRRelease);
    GEODRAPE_IMPORT(OSRSetAxisMappingStrategy);
    GEODRAPE_IMPORT(OSRSetFromUserInput);
};

// These return false when GDAL has failed.

bool addFeature(const WritingFunctions& api, OGRLayerH layer, const formats::AttributeTable::Row& row) {
    const Handle feature(api.OGR_F_Create(api.OGR_L_GetLayerDefn(layer)), ogr().OGR_F_Destroy);
    for (int field = 0; const formats::AttributeTable::Value& value : row.values) {
        if (const auto* number = std::get_if<double>(&value)) api.OGR_F_SetFieldDouble(feature.get(), field, *number);
        if (const auto* text = std::get_if<std::string>(&value))
            api.OGR_F_SetFieldString(feature.get(), field, text->c_str());
        ++field;
    }
    if (!row.geometry.empty()) {
        // GDAL moves the pointer, and leaves the text alone.
        char* text = const_cast<char*>(row.geometry.c_str());
        OGRGeometryH geometry = nullptr;
        if (api.OGR_G_CreateFromWkt(&text, nullptr, &geometry) != OGRERR_NONE) return false;
        api.OGR_F_SetGeometryDirectly(feature.get(), geometry);
    }
    return api.OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE;
}

bool addLayer(const WritingFunctions& api, GDALDatasetH dataset, OGRSpatialReferenceH crs,
              const GeoPackageLayer& content) {
    const OGRwkbGeometryType type = content.shape == formats::Shape::Point  ? wkbPoint
                                    : content.shape == formats::Shape::Line ? wkbLineString
                                                                            : wkbMultiPolygon;
    OGRLayerH layer = api.GDALDatasetCreateLayer(dataset, content.name.c_str(), crs, type, nullptr);
    if (layer == nullptr) return false;
    for (const auto& [name, isText] : content.table.columns) {
        const Handle field(api.OGR_Fld_Create(name.c_str(), isText ? OFTString : OFTReal), api.OGR_Fld_Destroy);
        if (api.OGR_L_CreateField(layer, field.get(), 0) != OGRERR_NONE) return false;
    }
    if (api.GDALDatasetStartTransaction(dataset, 0) != OGRERR_NONE) return false;
    for (const formats::AttributeTable::Row& row : content.table.rows) {
        if (!addFeature(api, layer, row)) return false;
    }
    return api.GDALDatasetCommitTransaction(dataset) == OGRERR_NONE;
}

bool writeWithGdal(const std::string& gdalPath, const std::string& crs, std::span<const GeoPackageLayer> layers) {
    const WritingFunctions api;
    const Handle reference(api.OSRNewSpatialReference(nullptr), api.OSRRelease);
    api.OSRSetAxisMappingStrategy(reference.get(), OAMS_TRADITIONAL_GIS_ORDER);
    GDALDriverH driver = tiles::gdal().GDALGetDriverByName("GPKG");
    if (driver == nullptr || api.OSRSetFromUserInput(reference.get(), crs.c_str()) != OGRERR_NONE) return false;
    const Handle dataset(tiles::gdal().GDALCreate(driver, gdalPath.c_str(), 0, 0, 0, GDT_Unknown, nullptr),
                         [](void* open) { tiles::gdal().GDALClose(open); });
    return dataset && std::ranges::all_of(layers, [&](const GeoPackageLayer& layer) {
               return addLayer(api, dataset.get(), reference.get(), layer);
           });
}

}  // namespace

void writeGeoPackage(const std::filesystem::path& path, const std::string& crs,
                     std::span<const GeoPackageLayer> layers) {
    // The file is made in memory, so that a failure leaves nothing behind.
    const std::string gdalPath = fmt::format("/vsimem/geodrape-{}.gpkg", fmt::ptr(layers.data()));
    const bool isWritten = writeWithGdal(gdalPath, crs, layers);
    const std::string cause = tiles::gdal().CPLGetLastErrorMsg();
    vsi_l_offset size = 0;
    const Handle content(tiles::gdal().VSIGetMemFileBuffer(gdalPath.c_str(), &size, 1), tiles::gdal().VSIFree);
    if (!isWritten || !content) throw InputError(path.string(), "cannot be written as a GeoPackage: " + cause);
    writeFileAtomically(path, {static_cast<const uint8_t*>(content.get()), size});
}

}  // namespace geodrape::vectors
