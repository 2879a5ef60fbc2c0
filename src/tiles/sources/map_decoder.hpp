#pragma once

#include <stop_token>

#include "net/request.hpp"
#include "tiles/map_sources.hpp"

namespace geodrape::tiles {

/// Like TileDecoder, for a source of images of any size.
struct MapDecoder {
    /// Its zooms are the source's own, before 512-pixel tiles are split.
    MapInfo info;
    std::function<net::Request(geo::TileId)> httpRequestFor;
    /// Returns the tile's image, or nothing if there is no such tile. See TileDecoder::decode.
    std::function<std::optional<formats::Image>(geo::TileId, ByteSpan downloaded, const std::stop_token&)> paint;
    bool blockingIo = false;
    /// The side of the source's images. If 0, it is taken from the first one decoded.
    int sidePx = 0;
};

/// Makes a source of 256-pixel tiles. A 512-pixel image becomes four of them, one zoom finer.
std::unique_ptr<MapTileSource> makeMapTileSource(MapDecoder decoder, const TileSourceContext& context);

}  // namespace geodrape::tiles
