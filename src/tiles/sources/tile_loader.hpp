#pragma once

#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <utility>

#include "tiles/map_sources.hpp"
#include "tiles/sources/tile_decoder.hpp"
#include "tiles/sources/tile_scheduler.hpp"

namespace geodrape::tiles {

/// Loads one source's tiles. It takes each through the disk cache, the server and a decoding worker, in priority
/// order, and retries failures. For one thread; want(), take() and status() behave as in MapTileSource.
template <class Content>
class TileLoader {
public:
    TileLoader(TileDecoder<Content> decoder, const TileSourceContext& context, size_t backlog)
        : scheduler_(std::make_shared<TileScheduler>(delivering(std::move(decoder)), context, backlog)) {}
    /// Does not wait for running jobs. The context is not used afterwards.
    ~TileLoader() { scheduler_->close(); }
    TileLoader(const TileLoader&) = delete;
    TileLoader& operator=(const TileLoader&) = delete;

    /// Sets how many tiles may be decoding or waiting to be taken, which bounds memory.
    void setBacklog(size_t decodedTiles) { scheduler_->setBacklog(decodedTiles); }
    void want(std::span<const geo::TileId> tiles) { scheduler_->want(tiles); }
    TileSourceStatus status() const { return scheduler_->status(); }

    std::optional<LoadedTile<Content>> take() {
        const std::optional<LoadedTile<TileDelivery>> loaded = scheduler_->take();
        if (!loaded) return std::nullopt;
        if (loaded->content) (*loaded->content)();
        return LoadedTile<Content>{loaded->tile, std::exchange(delivered_, std::nullopt), loaded->renewed};
    }

private:
    /// Wraps what the decoder returns in a TileDelivery. Only take() calls those, so they never outlive `delivered_`.
    TileDecoder<TileDelivery> delivering(TileDecoder<Content> decoder) {
        auto decode = [decodeContent = std::move(decoder.decode), into = &delivered_](
                          geo::TileId tile, ByteSpan downloaded,
                          const std::stop_token& stop) -> std::optional<TileDelivery> {
            std::optional<Content> decoded = decodeContent(tile, downloaded, stop);
            if (!decoded) return std::nullopt;
            return [into, content = std::move(*decoded)]() mutable { *into = std::move(content); };
        };
        return {std::move(decoder.name), std::move(decoder.httpRequestFor), std::move(decode), decoder.blockingIo};
    }

    std::optional<Content> delivered_;
    std::shared_ptr<TileScheduler> scheduler_;
};

}  // namespace geodrape::tiles
