#pragma once

#include <optional>

#include "net/request.hpp"
#include "tiles/sources/tile_decoder.hpp"

namespace geodrape::tiles {

// Argument-dependent lookup cannot find this operator, since both operands are standard types.
using net::operator+;

/// The state of one requested tile in a TileRequestQueue.
struct TileRequest {
    enum class Stage { Waiting, Fetching, Fetched, Decoding, Ready };

    Stage stage = Stage::Waiting;
    /// The cache is asked on its own first, so that a slow server never holds up what is on the disk.
    net::CachePolicy cachePolicy = net::CachePolicy::CacheOnly;
    /// Identifies the download or job under way, so that the result of a cancelled one is ignored.
    uint64_t serial = 0;
    bool wanted = false;
    /// Whether the bytes came from an expired cache entry.
    bool stale = false;
    /// Whether revalidation brought new bytes for a tile that was already delivered.
    bool renewed = false;
    int failures = 0;
    std::optional<net::Fault> fault;
    net::RequestHandle handle;
    Bytes bytes;
    std::optional<TileDelivery> content;

    bool isDue(net::Instant now) const { return stage == Stage::Waiting && (!fault || fault->retryAt <= now); }
    /// Whether it has failed persistently. It is still retried now and then, but nobody should wait for it.
    bool isGivenUp() const { return fault && fault->persistent; }
    bool isLookingUp() const { return stage == Stage::Fetching && cachePolicy == net::CachePolicy::CacheOnly; }
    bool isDownloading() const { return stage == Stage::Fetching && cachePolicy != net::CachePolicy::CacheOnly; }

    /// Records a failure, and queues the request for a retry.
    void fail(net::Fault what, net::Instant now);
};

}  // namespace geodrape::tiles
