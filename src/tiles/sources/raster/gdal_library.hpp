#pragma once

#include <cpl_http.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <gdal_alg.h>
#include <ogr_srs_api.h>

#include "base/platform/shared_library.hpp"

namespace geodrape::tiles {

/// GDAL's C interface. The library is loaded when it is first needed: with all that it links, it would
/// cost every start of the program more time and memory than a street map does.
struct GdalLibrary {
    SharedLibrary library;
    GEODRAPE_IMPORT(CPLErrorReset);
    GEODRAPE_IMPORT(CPLGetLastErrorMsg);
    GEODRAPE_IMPORT(CPLHTTPSetFetchCallback);
    GEODRAPE_IMPORT(CPLQuietErrorHandler);
    GEODRAPE_IMPORT(CPLSetErrorHandler);
    GEODRAPE_IMPORT(GDALAllRegister);
    GEODRAPE_IMPORT(GDALApproxTransform);
    GEODRAPE_IMPORT(GDALClose);
    GEODRAPE_IMPORT(GDALCreate);
    GEODRAPE_IMPORT(GDALCreateApproxTransformer);
    GEODRAPE_IMPORT(GDALCreateGenImgProjTransformer2);
    GEODRAPE_IMPORT(GDALDatasetRasterIOEx);
    GEODRAPE_IMPORT(GDALDeregisterDriver);
    GEODRAPE_IMPORT(GDALDestroyDriver);
    GEODRAPE_IMPORT(GDALDestroyTransformer);
    GEODRAPE_IMPORT(GDALGenImgProjTransform);
    GEODRAPE_IMPORT(GDALGetBlockSize);
    GEODRAPE_IMPORT(GDALGetColorEntry);
    GEODRAPE_IMPORT(GDALGetColorEntryCount);
    GEODRAPE_IMPORT(GDALGetDatasetDriver);
    GEODRAPE_IMPORT(GDALGetDescription);
    GEODRAPE_IMPORT(GDALGetDriverByName);
    GEODRAPE_IMPORT(GDALGetDriverLongName);
    GEODRAPE_IMPORT(GDALGetGCPCount);
    GEODRAPE_IMPORT(GDALGetGCPSpatialRef);
    GEODRAPE_IMPORT(GDALGetGeoTransform);
    GEODRAPE_IMPORT(GDALGetMaskBand);
    GEODRAPE_IMPORT(GDALGetMaskFlags);
    GEODRAPE_IMPORT(GDALGetMetadataItem);
    GEODRAPE_IMPORT(GDALGetOverview);
    GEODRAPE_IMPORT(GDALGetOverviewCount);
    GEODRAPE_IMPORT(GDALGetRasterBand);
    GEODRAPE_IMPORT(GDALGetRasterBandXSize);
    GEODRAPE_IMPORT(GDALGetRasterColorInterpretation);
    GEODRAPE_IMPORT(GDALGetRasterColorTable);
    GEODRAPE_IMPORT(GDALGetRasterCount);
    GEODRAPE_IMPORT(GDALGetRasterDataType);
    GEODRAPE_IMPORT(GDALGetRasterNoDataValue);
    GEODRAPE_IMPORT(GDALGetRasterOffset);
    GEODRAPE_IMPORT(GDALGetRasterScale);
    GEODRAPE_IMPORT(GDALGetRasterUnitType);
    GEODRAPE_IMPORT(GDALGetRasterXSize);
    GEODRAPE_IMPORT(GDALGetRasterYSize);
    GEODRAPE_IMPORT(GDALGetSpatialRef);
    GEODRAPE_IMPORT(GDALOpenEx);
    GEODRAPE_IMPORT(GDALRasterIOEx);
    GEODRAPE_IMPORT(GDALSetCacheMax64);
    GEODRAPE_IMPORT(GDALSetGeoTransform);
    GEODRAPE_IMPORT(GDALSetProjection);
    GEODRAPE_IMPORT(GDALSetRasterNoDataValue);
    GEODRAPE_IMPORT(OSRClone);
    GEODRAPE_IMPORT(OSRExportToWktEx);
    GEODRAPE_IMPORT(OSRGetDataAxisToSRSAxisMapping);
    GEODRAPE_IMPORT(OSRIsLocal);
    GEODRAPE_IMPORT(OSRNewSpatialReference);
    GEODRAPE_IMPORT(OSRRelease);
    GEODRAPE_IMPORT(OSRSetAxisMappingStrategy);
    GEODRAPE_IMPORT(OSRSetFromUserInput);
    GEODRAPE_IMPORT(OSRSetPROJEnableNetwork);
    GEODRAPE_IMPORT(VSIAllocFilesystemPluginCallbacksStruct);
    GEODRAPE_IMPORT(VSICalloc);
    GEODRAPE_IMPORT(VSIFree);
    GEODRAPE_IMPORT(VSIFreeFilesystemPluginCallbacksStruct);
    GEODRAPE_IMPORT(VSIGetFileSystemsPrefixes);
    GEODRAPE_IMPORT(VSIGetMemFileBuffer);
    GEODRAPE_IMPORT(VSIInstallPluginHandler);
    GEODRAPE_IMPORT(VSIStrdup);
    /// VSIFileManager::GetHandler, which is not part of the C interface, and so may be missing.
    void* (*fileSystemOf)(const char* path) =
        library.findOrNull<void* (*)(const char*)>("_ZN14VSIFileManager10GetHandlerEPKc");
};

/// Loads GDAL on the first call. Thread-safe. Throws InputError if GDAL is not installed.
const GdalLibrary& gdal();

}  // namespace geodrape::tiles
