#include "tiles/sources/tile_request.hpp"

#include <algorithm>

#include "net/host_health.hpp"

namespace geodrape {

void TileRequest::finish(std::any decoded) {
    stage = Stage::Ready;
    content = std::move(decoded);
    fault.reset();
}

void TileRequest::fail(Fault what, Instant now) {
    // Backing off longer than other tiles lets one of them probe the server, in case this tile causes the errors.
    if (what.answered) what.retryAt = std::max(what.retryAt, now + retryDelay(++failures));
    if (!what.serverWide && failures >= quickTries) what.persistent = true;
    stage = Stage::Waiting;
    fault = std::move(what);
}

}  // namespace geodrape
