#include "tiles/sources/tile_downloader.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "net/url.hpp"

namespace geodrape::tiles {
namespace {

/// Once this many fetched tiles wait for a worker, no more are fetched.
constexpr size_t mostFetched = 8;
constexpr size_t mostRevalidations = 6;
constexpr size_t mostStaleRemembered = 512;
constexpr std::chrono::milliseconds slowServerDelay{2500};

}  // namespace

TileDownloader::TileDownloader(TileRequestQueue& queue, HttpRequestForTile httpRequestFor, Send send)
    : queue_(queue), httpRequestFor_(std::move(httpRequestFor)), send_(std::move(send)) {}

void TileDownloader::startRequests(size_t mostDownloads, net::Instant now) {
    TileRequestQueue::Counts counts = queue_.counts();
    if (counts.downloading == 0) lastHeard_ = now;
    for (const geo::TileId tile : queue_.tiles()) {
        if (counts.fetched >= mostFetched) break;
        TileRequest& request = queue_.at(tile);
        const bool isLookUp = request.cachePolicy == net::CachePolicy::CacheOnly;
        const bool hasRoom =
            isLookUp ? counts.lookingUp + counts.fetched < mostFetched : counts.downloading < mostDownloads;
        if (!hasRoom || !request.isDue(now)) continue;
        ++(isLookUp ? counts.lookingUp : counts.downloading);
        const uint64_t serial = queue_.begin(request, TileRequest::Stage::Fetching);
        request.handle = fetch(tile, request.cachePolicy, [this, tile, serial](net::Reply reply) {
            if (TileRequest* awaiting = queue_.findAwaiting(tile, serial)) receive(*awaiting, std::move(reply));
        });
    }
    // A tile that is missing comes before one that is only old.
    while (!stale_.empty() && counts.downloading + revalidations_.size() < mostRevalidations) {
        const geo::TileId tile = stale_.front();
        stale_.pop_front();
        revalidations_[tile] = fetch(tile, net::CachePolicy::CacheOrServer,
                                     [this, tile](net::Reply reply) { receiveRevalidation(tile, std::move(reply)); });
    }
}

void TileDownloader::revalidateLater(geo::TileId tile) {
    if (revalidations_.contains(tile) || std::ranges::find(stale_, tile) != stale_.end()) return;
    if (stale_.size() == mostStaleRemembered) stale_.pop_front();
    stale_.push_back(tile);
}

net::Instant TileDownloader::slowAt() const {
    return queue_.counts().downloading > 0 ? lastHeard_ + slowServerDelay : net::Instant::max();
}

net::RequestHandle TileDownloader::fetch(geo::TileId tile, net::CachePolicy cachePolicy, net::ReplyHandler handler) {
    net::Request request = httpRequestFor_(tile);
    request.cachePolicy = cachePolicy;
    if (cachePolicy != net::CachePolicy::CacheOnly) server_ = net::serverOf(request.url);
    return send_(std::move(request), std::move(handler));
}

void TileDownloader::receive(TileRequest& request, net::Reply reply) {
    const net::Instant now = std::chrono::steady_clock::now();
    const bool wasLookUp = request.cachePolicy == net::CachePolicy::CacheOnly;
    request.handle = {};
    if (!wasLookUp) lastHeard_ = now;
    if (reply.outcome == net::Reply::Outcome::Failed) {
        request.fail(std::move(reply.fault), now);
    } else if (reply.outcome == net::Reply::Outcome::Uncached && wasLookUp) {
        request.stage = TileRequest::Stage::Waiting;
        request.cachePolicy = net::CachePolicy::CacheOrServer;
    } else {
        if (!wasLookUp) queue_.clearServerWideFaults();
        accept(request, std::move(reply));
    }
}

void TileDownloader::receiveRevalidation(geo::TileId tile, net::Reply reply) {
    // A revalidation that fails changes nothing: the stale tile goes on serving.
    if (revalidations_.erase(tile) == 0 || reply.outcome == net::Reply::Outcome::Failed || reply.unchanged) return;
    accept(queue_.renew(tile), std::move(reply));
}

void TileDownloader::accept(TileRequest& request, net::Reply reply) {
    request.stale = reply.stale;
    request.bytes = std::move(reply.body);
    request.stage = TileRequest::Stage::Fetched;
    if (reply.outcome != net::Reply::Outcome::Found) queue_.finish(request, std::nullopt);
}

}  // namespace geodrape::tiles
