#pragma once

#include <map>

#include "net/disk_cache.hpp"
#include "net/host_health.hpp"

namespace geodrape::net {

/// The raw HTTP response of one transfer.
struct Response {
    /// Set if no complete response arrived.
    std::optional<TransferError> error;
    int status = 0;
    /// By lower-case name; repeated headers are joined by commas.
    std::map<std::string, std::string, std::less<>> headers;
    Bytes body;
    /// Whether it came over HTTP/2 or later.
    bool multiplexed = false;

    std::string_view header(std::string_view name) const;
};

/// Checks the status, headers and body. Returns the error if the response does not answer the request.
std::optional<TransferError> findTransferError(const Request& request, const Response& response, bool wasConditional);

/// False for Cache-Control: no-store.
bool mayBeStored(const Response& response);
/// How long the response stays fresh from now, if its headers say.
std::optional<Seconds> statedLifetime(const Response& response, int64_t nowMs);
/// The cache entry for a valid response. `earlier` is the entry that a 304 confirms.
CacheEntry toCacheEntry(const Request& request, Response response, const std::optional<CacheEntry>& earlier,
                        int64_t nowMs);
/// A string that changes when the remote file does: its size with its ETag or Last-Modified.
std::string fileVersionOf(const CacheEntry& entry);

}  // namespace geodrape::net
