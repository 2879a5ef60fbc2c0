#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <stop_token>
#include <vector>

#include "base/guarded_wake.hpp"
#include "base/timer.hpp"
#include "tiles/map_sources.hpp"
#include "tiles/sources/tile_decoder.hpp"
#include "tiles/sources/tile_downloader.hpp"
#include "tiles/sources/tile_request_queue.hpp"

namespace geodrape::tiles {

/// The threading beneath a TileLoader. After each event (a call, a reply, a finished job or a timeout) it starts the
/// downloads and decoding jobs that have become possible. The downloads and jobs share ownership of the scheduler, and
/// may outlive the loader.
///
/// One mutex guards all of its state. The network, the pool and the timer are called with it held, and never call back
/// while holding a lock of their own. The decoder and the wake-up callback are called without the mutex.
class TileScheduler : public std::enable_shared_from_this<TileScheduler> {
public:
    TileScheduler(TileDecoder<TileDelivery> decoder, const TileSourceContext& context, size_t backlog);

    /// These are as in TileLoader.
    void setBacklog(size_t decodedTiles);
    void want(std::span<const geo::TileId> tiles);
    std::optional<LoadedTile<TileDelivery>> take();
    TileSourceStatus status() const;

    /// Cancels all requests, without waiting for running jobs. It must be the owner's last call. Once it returns, the
    /// context is never used again.
    void close();

private:
    using Lock = std::unique_lock<std::mutex>;

    /// Starts as many downloads and jobs as the limits allow, and releases the lock.
    void advance(Lock& lock);
    /// Moves the requests that may be decoded now to the Decoding stage, and returns their jobs.
    std::vector<std::function<void()>> beginDecoding(net::Instant now);
    void runDecodeJob(geo::TileId tile, uint64_t serial);
    /// Implements TileDownloader::Send.
    net::RequestHandle send(net::Request request, net::ReplyHandler handler);
    TileSourceStatus computeStatus(bool isServerSlow) const;

    const TileDecoder<TileDelivery> decoder_;
    net::Network& network_;
    JobPool& jobs_;
    GuardedWake wake_;
    /// Requested by close().
    std::stop_source stop_;

    mutable std::mutex mutex_;
    TileRequestQueue queue_;
    /// Empty if the decoder reads the bytes itself.
    std::optional<TileDownloader> downloader_;
    size_t backlog_;
    size_t jobsUnderWay_ = 0;
    TileSourceStatus status_;
    /// Fires when a retry is due or the server becomes slow. Empty once closed.
    std::optional<Timer> timer_;
};

}  // namespace geodrape::tiles
