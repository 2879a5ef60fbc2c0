#pragma once

#include <cpl_http.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <gdal_alg.h>
#include <ogr_srs_api.h>

namespace geodrape {

// clang-format off
#define GEODRAPE_GDAL_FUNCTIONS(EACH) \
    EACH(CPLErrorReset) EACH(CPLGetLastErrorMsg) EACH(CPLHTTPSetFetchCallback) EACH(CPLQuietErrorHandler) \
    EACH(CPLSetErrorHandler) EACH(GDALAllRegister) EACH(GDALApproxTransform) EACH(GDALClose) \
    EACH(GDALCreateApproxTransformer) EACH(GDALCreateGenImgProjTransformer2) EACH(GDALDatasetRasterIOEx) \
    EACH(GDALDeregisterDriver) EACH(GDALDestroyDriver) EACH(GDALDestroyTransformer) EACH(GDALGenImgProjTransform) \
    EACH(GDALGetBlockSize) EACH(GDALGetColorEntry) EACH(GDALGetColorEntryCount) EACH(GDALGetDatasetDriver) \
    EACH(GDALGetDescription) EACH(GDALGetDriverByName) EACH(GDALGetGCPCount) EACH(GDALGetGCPSpatialRef) \
    EACH(GDALGetGeoTransform) EACH(GDALGetMaskBand) EACH(GDALGetMaskFlags) EACH(GDALGetMetadataItem) \
    EACH(GDALGetOverview) EACH(GDALGetOverviewCount) EACH(GDALGetRasterBand) EACH(GDALGetRasterBandXSize) \
    EACH(GDALGetRasterColorInterpretation) EACH(GDALGetRasterColorTable) EACH(GDALGetRasterCount) \
    EACH(GDALGetRasterDataType) EACH(GDALGetRasterXSize) EACH(GDALGetRasterYSize) EACH(GDALGetSpatialRef) \
    EACH(GDALOpenEx) EACH(GDALRasterIOEx) EACH(GDALSetCacheMax64) EACH(OSRIsLocal) EACH(OSRSetPROJEnableNetwork) \
    EACH(VSIAllocFilesystemPluginCallbacksStruct) EACH(VSICalloc) EACH(VSIFreeFilesystemPluginCallbacksStruct) \
    EACH(VSIGetFileSystemsPrefixes) EACH(VSIInstallPluginHandler) EACH(VSIStrdup) \
    EACH(GDALGetRasterNoDataValue) EACH(GDALGetRasterOffset) EACH(GDALGetRasterScale) EACH(GDALGetRasterUnitType) \
    EACH(OSRGetLinearUnits) EACH(OSRIsProjected) EACH(GDALCreate) EACH(GDALSetGeoTransform) \
    EACH(GDALSetProjection) EACH(GDALSetRasterNoDataValue) EACH(VSIFree) EACH(VSIGetMemFileBuffer)
// clang-format on

/// GDAL's C interface. The library is loaded when it is first needed: with all that it links, it would
/// cost every start of the program more time and memory than a street map does.
struct GdalLibrary {
#define GEODRAPE_DECLARE(name) decltype(&::name) name;  // NOLINT(bugprone-macro-parentheses)
    GEODRAPE_GDAL_FUNCTIONS(GEODRAPE_DECLARE)
#undef GEODRAPE_DECLARE
    /// VSIFileManager::GetHandler, which is not part of the C interface, and so may be missing.
    void* (*fileSystemOf)(const char* path);
};

/// From any thread. Throws InputError where GDAL is not installed.
const GdalLibrary& gdal();

}  // namespace geodrape
