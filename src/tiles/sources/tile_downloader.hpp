#pragma once

#include <deque>
#include <functional>
#include <string>
#include <unordered_map>

#include "tiles/sources/tile_decoder.hpp"
#include "tiles/sources/tile_request_queue.hpp"

namespace geodrape::tiles {

/// Fetches the bytes of a queue's tiles from the disk cache or the server, and revalidates the tiles that were
/// delivered stale. It is not thread-safe. Destroying it cancels its revalidations.
class TileDownloader {
public:
    /// Sends a request. The handler must be called under the lock that guards the downloader and its queue, and only
    /// while they exist.
    using Send = std::function<net::RequestHandle(net::Request, net::ReplyHandler)>;

    TileDownloader(TileRequestQueue& queue, HttpRequestForTile httpRequestFor, Send send);

    /// Sends as many requests as the limits allow.
    void startRequests(size_t mostDownloads, net::Instant now);
    /// Queues a tile that was delivered from an expired cache entry. If the server has a newer one, the tile is
    /// delivered again.
    void revalidateLater(geo::TileId tile);

    /// The number of revalidations that are queued or under way.
    size_t revalidationCount() const { return stale_.size() + revalidations_.size(); }
    /// The time at which the server will count as slow, unless it answers first; Instant::max() while nothing is
    /// downloading.
    net::Instant slowAt() const;
    /// The server that was last asked for a tile.
    const std::string& server() const { return server_; }

private:
    net::RequestHandle fetch(geo::TileId tile, net::CachePolicy cachePolicy, net::ReplyHandler handler);
    void receive(TileRequest& request, net::Reply reply);
    void receiveRevalidation(geo::TileId tile, net::Reply reply);
    void accept(TileRequest& request, net::Reply reply);

    TileRequestQueue& queue_;
    HttpRequestForTile httpRequestFor_;
    Send send_;
    /// Tiles that were delivered stale and are yet to be revalidated.
    std::deque<geo::TileId> stale_;
    std::unordered_map<geo::TileId, net::RequestHandle> revalidations_;
    std::string server_;
    net::Instant lastHeard_;
};

}  // namespace geodrape::tiles
