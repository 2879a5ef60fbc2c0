#include "tiles/sources/tile_request.hpp"

#include <algorithm>

#include "net/host_health.hpp"

namespace geodrape::tiles {

void TileRequest::fail(net::Fault what, net::Instant now) {
    // Backing off longer than other tiles lets one of them probe the server, in case this tile causes the errors.
    if (what.answered) what.retryAt = std::max(what.retryAt, now + net::requestBackoff.jitteredDelayAfter(++failures));
    if (!what.serverWide && failures >= net::quickTries) what.persistent = true;
    stage = Stage::Waiting;
    fault = std::move(what);
}

}  // namespace geodrape::tiles
