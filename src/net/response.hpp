#pragma once

#include <map>

#include "net/disk_cache.hpp"
#include "net/host_health.hpp"

namespace geodrape {

/// What came of one transfer.
struct Response {
    /// Set where no whole reply arrived.
    std::optional<Mishap> mishap;
    int status = 0;
    /// By lower-case name; repeated headers are joined by commas.
    std::map<std::string, std::string, std::less<>> headers;
    Bytes body;
    bool multiplexed = false;

    std::string_view header(std::string_view name) const;
};

/// Why the response is no answer to the request, if it is none.
std::optional<Mishap> findMishap(const Request& request, const Response& response, bool wasConditional);

bool mayBeStored(const Response& response);
/// How long the response stays fresh from now, if its headers say.
std::optional<Seconds> statedLifetime(const Response& response, int64_t nowMs);
/// What to remember of a sound response. `earlier` is what a 304 confirms.
CacheEntry toCacheEntry(const Request& request, Response response, const std::optional<CacheEntry>& earlier,
                        int64_t nowMs);
/// Differs between two states of a file, as far as its server lets that be seen.
std::string fileVersionOf(const CacheEntry& entry);

}  // namespace geodrape
