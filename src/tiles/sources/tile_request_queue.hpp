#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "tiles/map_tile_source.hpp"
#include "tiles/sources/tile_request.hpp"

namespace geodrape::tiles {

/// The requested tiles of one source in priority order, with the stage that each has reached. It does no I/O, and is
/// not thread-safe.
class TileRequestQueue {
public:
    /// How many requests are at each of the stages that have a limit.
    struct Counts {
        size_t lookingUp = 0;
        size_t downloading = 0;
        size_t fetched = 0;
        size_t decoded = 0;
    };

    /// Replaces the wanted tiles, most urgent first. Other requests are dropped, except for those from renew().
    void want(std::span<const geo::TileId> tiles);
    /// Starts the tile's request afresh, to deliver a newer version of a tile that was already delivered.
    TileRequest& renew(geo::TileId tile);
    void drop(geo::TileId tile);

    /// The requested tiles, most urgent first.
    const std::vector<geo::TileId>& tiles() const { return order_; }
    TileRequest& at(geo::TileId tile) { return requests_.at(tile); }
    /// The most urgent tile that is ready to be taken.
    std::optional<geo::TileId> firstReady() const;

    /// Moves a request to a stage of asynchronous work, and returns the serial number that identifies that work.
    uint64_t begin(TileRequest& request, TileRequest::Stage stage);
    /// The request that still awaits the work with this serial number. Null if it was dropped or started afresh.
    TileRequest* findAwaiting(geo::TileId tile, uint64_t serial);
    /// Makes a request ready to be taken. It has no content if the source has no such tile.
    void finish(TileRequest& request, std::optional<TileDelivery> content);
    /// Whether any request has finished since the last call.
    bool takeAnyFinished() { return std::exchange(anyFinished_, false); }
    /// Makes the requests that waited for a paused server due at once.
    void clearServerWideFaults();

    Counts counts() const;
    /// The first time after `now` at which a failed request may be retried; Instant::max() if there is none.
    net::Instant nextRetry(net::Instant now) const;
    /// The state of the requests. Its `problem` is the bare cause of the most urgent failure that is worth reporting.
    TileSourceStatus status() const;

private:
    std::unordered_map<geo::TileId, TileRequest> requests_;
    /// The keys of requests_, most urgent first.
    std::vector<geo::TileId> order_;
    uint64_t lastSerial_ = 0;
    bool anyFinished_ = false;
};

}  // namespace geodrape::tiles
