#include "tiles/sources/tile_request_queue.hpp"

#include <algorithm>

namespace geodrape::tiles {

void TileRequestQueue::want(std::span<const geo::TileId> tiles) {
    for (auto& [tile, request] : requests_) request.wanted = false;
    order_.clear();
    for (const geo::TileId tile : tiles) {
        if (!std::exchange(requests_[tile].wanted, true)) order_.push_back(tile);
    }
    std::erase_if(requests_, [](const auto& entry) { return !entry.second.wanted && !entry.second.renewed; });
    for (const auto& [tile, request] : requests_) {
        if (!request.wanted) order_.push_back(tile);
    }
}

TileRequest& TileRequestQueue::renew(geo::TileId tile) {
    const auto [entry, isNew] = requests_.try_emplace(tile);
    if (isNew) order_.push_back(tile);
    entry->second = {.wanted = entry->second.wanted, .renewed = true};
    return entry->second;
}

void TileRequestQueue::drop(geo::TileId tile) {
    requests_.erase(tile);
    std::erase(order_, tile);
}

std::optional<geo::TileId> TileRequestQueue::firstReady() const {
    const auto ready = std::ranges::find(order_, TileRequest::Stage::Ready,
                                         [this](geo::TileId tile) { return requests_.at(tile).stage; });
    return ready == order_.end() ? std::nullopt : std::optional(*ready);
}

uint64_t TileRequestQueue::begin(TileRequest& request, TileRequest::Stage stage) {
    request.stage = stage;
    request.serial = ++lastSerial_;
    return request.serial;
}

TileRequest* TileRequestQueue::findAwaiting(geo::TileId tile, uint64_t serial) {
    const auto found = requests_.find(tile);
    return found != requests_.end() && found->second.serial == serial ? &found->second : nullptr;
}

void TileRequestQueue::finish(TileRequest& request, std::optional<TileDelivery> content) {
    request.stage = TileRequest::Stage::Ready;
    request.content = std::move(content);
    request.fault.reset();
    anyFinished_ = true;
}

void TileRequestQueue::clearServerWideFaults() {
    for (auto& [tile, request] : requests_) {
        if (request.fault && request.fault->serverWide) request.fault.reset();
    }
}

TileRequestQueue::Counts TileRequestQueue::counts() const {
    Counts found;
    for (const auto& [tile, request] : requests_) {
        found.lookingUp += request.isLookingUp();
        found.downloading += request.isDownloading();
        found.fetched += request.stage == TileRequest::Stage::Fetched;
        found.decoded += request.content.has_value();
    }
    return found;
}

net::Instant TileRequestQueue::nextRetry(net::Instant now) const {
    net::Instant next = net::Instant::max();
    for (const auto& [tile, request] : requests_) {
        if (request.fault && request.fault->retryAt > now) next = std::min(next, request.fault->retryAt);
    }
    return next;
}

TileSourceStatus TileRequestQueue::status() const {
    TileSourceStatus found;
    for (const geo::TileId tile : order_) {
        const TileRequest& request = requests_.at(tile);
        // A tile that is given up counts as queued even while it is tried, so that probing never wakes the view.
        ++(request.stage == TileRequest::Stage::Waiting || request.isGivenUp() ? found.queued : found.active);
        found.busy |= !request.isGivenUp();
        const bool isWorthReporting = request.fault && (request.fault->serverWide || request.fault->persistent);
        if (found.problem.empty() && isWorthReporting) found.problem = request.fault->cause;
    }
    return found;
}

}  // namespace geodrape::tiles
