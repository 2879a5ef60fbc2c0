#pragma once

#include <cpl_conv.h>
#include <cpl_error.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include "base/platform/shared_library.hpp"
#include "tiles/sources/raster/gdal_library.hpp"

namespace geodrape::vectors {

/// The vector half of GDAL's C interface.
struct OgrLibrary {
    /// gdal() sets it up, and keeps it off the network.
    SharedLibrary library = tiles::gdal().library;
    GEODRAPE_IMPORT(CPLGetLastErrorType);
    GEODRAPE_IMPORT(GDALDatasetGetNextFeature);
    GEODRAPE_IMPORT(OGR_F_Destroy);
    GEODRAPE_IMPORT(OGR_F_GetFieldAsDouble);
    GEODRAPE_IMPORT(OGR_F_GetFieldAsString);
    GEODRAPE_IMPORT(OGR_F_GetFieldCount);
    GEODRAPE_IMPORT(OGR_F_GetFieldDefnRef);
    GEODRAPE_IMPORT(OGR_F_GetGeometryRef);
    GEODRAPE_IMPORT(OGR_F_IsFieldSetAndNotNull);
    GEODRAPE_IMPORT(OGR_Fld_GetNameRef);
    GEODRAPE_IMPORT(OGR_Fld_GetSubType);
    GEODRAPE_IMPORT(OGR_Fld_GetType);
    GEODRAPE_IMPORT(OGR_G_DestroyGeometry);
    GEODRAPE_IMPORT(OGR_G_GetGeometryCount);
    GEODRAPE_IMPORT(OGR_G_GetGeometryRef);
    GEODRAPE_IMPORT(OGR_G_GetGeometryType);
    GEODRAPE_IMPORT(OGR_G_GetLinearGeometry);
    GEODRAPE_IMPORT(OGR_G_GetPointCount);
    GEODRAPE_IMPORT(OGR_G_GetPoints);
    GEODRAPE_IMPORT(OGR_G_HasCurveGeometry);
    GEODRAPE_IMPORT(OGR_GT_Flatten);
    GEODRAPE_IMPORT(OGR_L_GetName);
    GEODRAPE_IMPORT(OGR_L_GetSpatialRef);
    GEODRAPE_IMPORT(OSRGetAuthorityCode);
    GEODRAPE_IMPORT(OSRGetAuthorityName);
    GEODRAPE_IMPORT(VSIFCloseL);
    GEODRAPE_IMPORT(VSIFileFromMemBuffer);
    GEODRAPE_IMPORT(VSIFree);
    GEODRAPE_IMPORT(VSIUnlink);
};

/// Loads the library on first use. Thread-safe. Throws InputError if GDAL is not installed.
inline const OgrLibrary& ogr() {
    static const OgrLibrary functions;
    return functions;
}

}  // namespace geodrape::vectors
