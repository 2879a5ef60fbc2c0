#include "tiles/sources/raster/gdal_network.hpp"

#include <fmt/core.h>
#include <gdal_priv.h>

#include <algorithm>

#include "base/platform/memory.hpp"
#include "base/text.hpp"
#include "net/network.hpp"
#include "net/url.hpp"
#include "tiles/map_sources.hpp"
#include "tiles/sources/raster/gdal_library.hpp"

namespace geodrape::tiles {
namespace {

constexpr size_t mostFilesKept = 64;

/// GDAL's callbacks carry nothing that could tell one caller from another.
GdalCall*& currentCall() {
    thread_local GdalCall* call = nullptr;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)
    return call;
}

bool isLocalFileSystem(std::string_view prefix) {
    const auto local = {"/vsimem/", "/vsizip/", "/vsigzip/", "/vsitar/", "/vsisubfile/", "/vsisparse/", "/vsi7z/"};
    return std::ranges::find(local, prefix) != local.end();
}

void dropDriver(const GdalLibrary& api, const char* name) {
    if (GDALDriverH driver = api.GDALGetDriverByName(name)) {
        api.GDALDeregisterDriver(driver);
        api.GDALDestroyDriver(driver);
    }
}

/// Whether the netCDF library would take a name for a URL. It passes over backslashes and control characters.
bool isNetcdfUrl(std::string name) {
    std::erase_if(name, [](unsigned char letter) { return letter <= ' ' || letter == '\\'; });
    return !name.starts_with('/') && name.find("://") != std::string::npos;
}

/// The netCDF library has an HTTP client of its own, which a VRT file could lead to any server.
/// GDAL is not linked, so the sanitizer's check of dynamic types would lack the type information of its driver.
[[gnu::no_sanitize("vptr")]] void keepNetcdfLocal(const GdalLibrary& api) {
    auto* driver = static_cast<GDALDriver*>(api.GDALGetDriverByName("netCDF"));
    if (driver == nullptr || driver->pfnOpen == nullptr) return dropDriver(api, "netCDF");
    // GDAL's callback carries no data, and this runs once.
    static const auto openAny = driver->pfnOpen;
    driver->pfnOpen = [](GDALOpenInfo* info) { return isNetcdfUrl(info->pszFilename) ? nullptr : openAny(info); };
}

CPLHTTPResult* refuseToFetch(const char*, CSLConstList, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*, void*) {
    auto* result = static_cast<CPLHTTPResult*>(gdal().VSICalloc(1, sizeof(CPLHTTPResult)));
    if (result == nullptr) std::terminate();  // Returning null would make GDAL fetch it itself.
    result->nStatus = 1;
    result->pszErrBuf = gdal().VSIStrdup("only files can be read from a server");
    return result;
}

std::string withoutSecretsInWords(std::string_view message) {
    std::string clean;
    for (const std::string_view word : split(message, ' '))
        clean.append(clean.empty() ? "" : " ").append(withoutSecrets(word));
    return clean;
}

}  // namespace

struct GdalFileCallbacks {
    struct Cursor {
        std::shared_ptr<const ByteSource> file;
        uint64_t offset = 0;
        bool hitEnd = false;
    };

    static std::shared_ptr<const ByteSource> find(const char* name) {
        GdalCall* call = currentCall();
        if (call == nullptr || !net::isUrl(name)) return nullptr;
        try {
            return call->files_.open(name);
        } catch (const std::exception&) {
            if (!call->openFailure_) call->openFailure_ = std::current_exception();
            return nullptr;
        }
    }

    static int stat(void* /*data*/, const char* name, VSIStatBufL* facts, int /*flags*/) {
        const std::shared_ptr<const ByteSource> file = find(name);
        if (!file) return -1;
        facts->st_mode = S_IFREG;
        facts->st_size = static_cast<decltype(facts->st_size)>(file->size());
        return 0;
    }

    /// An empty list, so that GDAL does not ask the server for a dozen sidecars.
    static char** siblings(void* /*data*/, const char* /*name*/) {
        return static_cast<char**>(gdal().VSICalloc(1, sizeof(char*)));
    }

    static void* open(void* /*data*/, const char* name, const char* access) {
        std::shared_ptr<const ByteSource> file = std::strpbrk(access, "wa+") == nullptr ? find(name) : nullptr;
        return file ? new Cursor{std::move(file)} : nullptr;
    }

    static int close(void* cursor) {
        delete static_cast<Cursor*>(cursor);
        return 0;
    }

    static vsi_l_offset tell(void* cursor) { return static_cast<Cursor*>(cursor)->offset; }
    static int eof(void* cursor) { return static_cast<Cursor*>(cursor)->hitEnd ? 1 : 0; }

    static int seek(void* handle, vsi_l_offset offset, int from) {
        Cursor& cursor = *static_cast<Cursor*>(handle);
        cursor.offset = offset + (from == SEEK_SET ? 0 : from == SEEK_CUR ? cursor.offset : cursor.file->size());
        cursor.hitEnd = false;
        return 0;
    }

    static size_t read(void* handle, void* into, size_t itemBytes, size_t items) {
        Cursor& cursor = *static_cast<Cursor*>(handle);
        const uint64_t left = cursor.file->size() - std::min(cursor.offset, cursor.file->size());
        const size_t count = std::min<uint64_t>(itemBytes * items, left);
        cursor.hitEnd = count < itemBytes * items;
        if (count == 0) return 0;
        try {
            cursor.file->readInto(cursor.offset, {static_cast<uint8_t*>(into), count});
        } catch (const std::exception&) {
            if (GdalCall* call = currentCall()) call->readFailure_ = std::current_exception();
            return 0;
        }
        cursor.offset += count;
        return count / itemBytes;
    }

    static int readRanges(void* handle, int count, void** into, const vsi_l_offset* offsets, const size_t* sizes) {
        Cursor cursor = *static_cast<Cursor*>(handle);
        for (int i = 0; i < count; ++i) {
            cursor.offset = offsets[i];
            if (read(&cursor, into[i], 1, sizes[i]) != sizes[i]) return -1;
        }
        return 0;
    }
};

void takeOverGdalFiles(const GdalLibrary& api) {
    VSIFilesystemPluginCallbacksStruct* callbacks = api.VSIAllocFilesystemPluginCallbacksStruct();
    callbacks->stat = GdalFileCallbacks::stat;
    callbacks->sibling_files = GdalFileCallbacks::siblings;
    callbacks->open = GdalFileCallbacks::open;
    callbacks->close = GdalFileCallbacks::close;
    callbacks->tell = GdalFileCallbacks::tell;
    callbacks->eof = GdalFileCallbacks::eof;
    callbacks->seek = GdalFileCallbacks::seek;
    callbacks->read = GdalFileCallbacks::read;
    callbacks->read_multi_range = GdalFileCallbacks::readRanges;
    // GDAL never frees a file system that has been replaced, and keeps pointers to the names of the new ones.
    const auto replace = [&](const char* prefix) {
        if (api.fileSystemOf != nullptr) ignoreLeak(api.fileSystemOf(prefix));
        api.VSIInstallPluginHandler(prefix, callbacks);
    };
    char** prefixes = api.VSIGetFileSystemsPrefixes();
    ignoreLeak(static_cast<void*>(prefixes));
    // Names under /vsis3/ and its kin are no URLs, so there the callbacks find nothing.
    for (char** prefix = prefixes; *prefix != nullptr; ++prefix) {
        if (!isLocalFileSystem(*prefix)) replace(*prefix);
    }
    replace("/vsicurl?");  // The list leaves it out.
    api.VSIFreeFilesystemPluginCallbacksStruct(callbacks);
}

void cutGdalOffNetwork(const GdalLibrary& api) {
    api.CPLHTTPSetFetchCallback(refuseToFetch, nullptr);
    api.OSRSetPROJEnableNetwork(0);
    keepNetcdfLocal(api);
    for (const char* driver : {"DAAS", "DODS", "EEDAI", "GeoRaster", "HTTP", "JPIPKAK", "NGW", "OGCAPI", "PLMOSAIC",
                               "PLSCENES", "PostGISRaster", "TileDB", "WCS", "WMS", "WMTS"}) {
        dropDriver(api, driver);
    }
    // Vector drivers that would connect to a database or start a program.
    for (const char* driver :
         {"GPSBabel", "HANA", "MongoDBv3", "MSSQLSpatial", "MySQL", "OCI", "ODBC", "OGR_OGDI", "PGeo", "PostgreSQL"}) {
        dropDriver(api, driver);
    }
}

void RemoteFiles::add(const std::string& url, std::shared_ptr<const ByteSource> file) {
    const std::scoped_lock lock(mutex_);
    if (opened_.size() >= mostFilesKept) {
        std::erase_if(opened_, [](const auto& entry) { return entry.second.use_count() == 1; });
    }
    opened_.emplace(url, std::move(file));
}

std::shared_ptr<const ByteSource> RemoteFiles::open(const std::string& url) {
    {
        const std::scoped_lock lock(mutex_);
        if (const auto found = opened_.find(url); found != opened_.end()) return found->second;
    }
    std::shared_ptr<const ByteSource> file = network_.openUrl(url);
    add(url, file);
    return file;
}

GdalCall::GdalCall(RemoteFiles& files) : files_(files) {
    gdal().CPLErrorReset();
    currentCall() = this;
}

GdalCall::~GdalCall() {
    currentCall() = nullptr;
}

void GdalCall::requireReads() const {
    if (readFailure_) std::rethrow_exception(readFailure_);
}

void GdalCall::fail(std::string_view subject, std::string_view what) const {
    requireReads();
    if (openFailure_) std::rethrow_exception(openFailure_);
    const std::string detail = withoutSecretsInWords(gdal().CPLGetLastErrorMsg());
    throw InputError(subject, detail.empty() ? std::string(what) : fmt::format("{} ({})", what, detail));
}

}  // namespace geodrape::tiles
