#pragma once

#include <any>
#include <stop_token>
#include <thread>

#include "net/request.hpp"
#include "tiles/map_sources.hpp"

namespace geodrape::tiles {

/// How to fetch and decode a source's tiles into content, such as pixels, heights or vector features.
struct TileDecoder {
    /// The source's name in messages.
    std::string name;
    /// Returns the HTTP request for a tile. If null, `decode` reads the bytes itself.
    std::function<net::Request(geo::TileId)> httpRequestFor;
    /// Runs on workers, and returns an empty value if there is no such tile. It may throw InputError, or Cancelled once
    /// stopped.
    std::function<std::any(geo::TileId, ByteSpan downloaded, const std::stop_token&)> decode;
    /// Whether `decode` does blocking I/O, as for a remote file. It then runs on Network::blockingIoJobs().
    bool blockingIo = false;
};

/// A tile that a TileLoader has finished.
struct LoadedTile {
    geo::TileId tile;
    /// Empty where the source has no such tile.
    std::any content;
    /// Whether it replaces a stale tile that was delivered earlier. It may no longer be wanted.
    bool renewed = false;
};

/// A tile request queue. It takes each tile through the disk cache, the server and a decoding worker, in priority
/// order, and retries failures. want(), take() and status() behave as in MapTileSource.
class TileLoader {
public:
    TileLoader(TileDecoder decoder, const TileSourceContext& context, size_t backlog);
    /// Does not wait for running jobs. The context's wake is not called afterwards.
    ~TileLoader();
    TileLoader(const TileLoader&) = delete;
    TileLoader& operator=(const TileLoader&) = delete;

    /// Sets how many tiles may be decoding or waiting to be taken, which bounds memory.
    void setBacklog(size_t decodedTiles);
    void want(std::span<const geo::TileId> tiles);
    std::optional<LoadedTile> take();
    TileSourceStatus status() const;

private:
    class Core;

    std::shared_ptr<Core> core_;
    std::jthread timer_;
};

}  // namespace geodrape::tiles
