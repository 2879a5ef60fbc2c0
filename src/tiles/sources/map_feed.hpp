#pragma once

#include <stop_token>

#include "net/request.hpp"
#include "tiles/map_sources.hpp"

namespace geodrape {

/// A TileRecipe whose product is a picture of any size.
struct MapRecipe {
    /// In the source's own zooms.
    MapInfo info;
    std::function<Request(TileId)> locate;
    std::function<std::optional<Image>(TileId, ByteSpan downloaded, const std::stop_token&)> paint;
    bool patient = false;
    /// The side of its pictures; with 0, the first one tells.
    int sidePx = 0;
};

/// Gives tiles of 256 pixels. A large picture is four of them, one zoom finer.
std::unique_ptr<TileFeed> makeMapFeed(MapRecipe recipe, const FeedContext& context);

}  // namespace geodrape
