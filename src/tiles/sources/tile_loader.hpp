#pragma once

#include <any>
#include <stop_token>
#include <thread>

#include "net/request.hpp"
#include "tiles/map_sources.hpp"

namespace geodrape {

/// How to get one kind of product, such as pixels or heights, from a source's tiles.
struct TileRecipe {
    /// What messages call the source.
    std::string name;
    /// Where a tile's bytes are downloaded from. Left empty, `make` reads for itself.
    std::function<Request(TileId)> locate;
    /// Runs on workers, and gives nothing where there is no tile. It may throw InputError, or Cancelled once stopped.
    std::function<std::any(TileId, ByteSpan downloaded, const std::stop_token&)> make;
    /// Whether `make` may wait for long, as it does for a remote file.
    bool patient = false;
};

struct LoadedTile {
    TileId tile;
    /// Empty where the source has no such tile.
    std::any product;
    /// It replaces a stale tile, and may no longer be wanted.
    bool renewed = false;
};

/// Takes wanted tiles through the cache, the server and a worker, most needed first, and tries again after faults.
/// want(), take() and status() mean what they do in TileFeed.
class TileLoader {
public:
    TileLoader(TileRecipe recipe, const FeedContext& context, size_t backlog);
    /// Waits for no job. The context's wake is not called afterwards.
    ~TileLoader();
    TileLoader(const TileLoader&) = delete;
    TileLoader& operator=(const TileLoader&) = delete;

    /// How many products may be in the making or wait to be taken.
    void setBacklog(size_t products);
    void want(std::span<const TileId> tiles);
    std::optional<LoadedTile> take();
    FeedStatus status() const;

private:
    class Core;

    std::shared_ptr<Core> core_;
    std::jthread timer_;
};

}  // namespace geodrape
