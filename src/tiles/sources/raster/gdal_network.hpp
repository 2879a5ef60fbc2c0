#pragma once

#include <exception>
#include <map>
#include <mutex>

#include "base/byte_source.hpp"

namespace geodrape::net {
class Network;
}  // namespace geodrape::net

namespace geodrape::tiles {

struct GdalLibrary;

// GDAL sends no request of its own. What it reads as /vsicurl/URL goes through our Network, with its cache, its server
// etiquette and --offline. GDAL's other remote file systems and its drivers for web services are switched off.
/// Installs the handlers that route GDAL's remote reads through Network.
void takeOverGdalFiles(const GdalLibrary& api);
/// Switches off GDAL's own network access. Call it only while GDAL is being loaded: destroying a driver later would
/// crash the datasets that use it.
void cutGdalOffNetwork(const GdalLibrary& api);

/// The remote files that one raster is made of. Thread-safe.
class RemoteFiles {
public:
    explicit RemoteFiles(net::Network& network) : network_(network) {}

    void add(const std::string& url, std::shared_ptr<const ByteSource> file);
    std::shared_ptr<const ByteSource> open(const std::string& url);

private:
    net::Network& network_;
    std::mutex mutex_;
    std::map<std::string, std::shared_ptr<const ByteSource>> opened_;
};

/// A scope in which GDAL may read remote files on this thread. Exceptions cannot pass through GDAL, so they are stored
/// here and rethrown afterwards.
class GdalCall {
public:
    explicit GdalCall(RemoteFiles& files);
    ~GdalCall();
    GdalCall(const GdalCall&) = delete;
    GdalCall& operator=(const GdalCall&) = delete;

    /// Rethrows a remote read's exception, even if GDAL went on without the bytes.
    void requireReads() const;
    /// Throws the reason why GDAL failed: a remote file's error, or else GDAL's own message with secrets masked.
    [[noreturn]] void fail(std::string_view subject, std::string_view what) const;

private:
    friend struct GdalFileCallbacks;

    RemoteFiles& files_;
    std::exception_ptr openFailure_;
    std::exception_ptr readFailure_;
};

}  // namespace geodrape::tiles
