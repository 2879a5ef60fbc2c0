#include "tiles/sources/tile_errand.hpp"

#include <algorithm>

#include "net/host_health.hpp"

namespace geodrape {

void TileErrand::finish(std::any decoded) {
    stage = Stage::Ready;
    product = std::move(decoded);
    fault.reset();
}

void TileErrand::fail(Fault what, Instant now) {
    // Backing off longer than other tiles lets one of them probe the server, in case this tile causes the errors.
    if (what.answered) what.retryAt = std::max(what.retryAt, now + retryDelay(++failures));
    if (!what.serverWide && failures >= quickTries) what.lasting = true;
    stage = Stage::Waiting;
    fault = std::move(what);
}

}  // namespace geodrape
