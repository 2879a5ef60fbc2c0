#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geo/mercator.hpp"
#include "tiles/tile_pixels.hpp"

namespace geodrape {

/// What a map offers, in tiles of 256 pixels whatever size it stores.
struct MapInfo {
    /// Short, for the panel; free of keys.
    std::string name;
    /// Plain text.
    std::string credit;
    int minZoom = 0;
    int maxZoom = 19;
    /// No tile outside it is asked for.
    GeoBox bounds;
    /// Where its finest tiles lie, if that is known to differ from `bounds`: the place to fly to.
    std::optional<GeoBox> focus;
};

struct TileArrival {
    TileId tile;
    /// Empty where the map has no such tile.
    std::optional<TilePixels> pixels;
};

struct FeedStatus {
    /// Wanted tiles that have not started.
    size_t queued = 0;
    /// Tiles being read, downloaded, revalidated or decoded, or ready to be taken.
    size_t active = 0;
    /// False once waiting would bring nothing soon: all is taken, or the rest has failed its quick retries.
    bool busy = false;
    /// Whether the server has not been heard from for some seconds.
    bool silent = false;
    /// A sentence with the source's name and the cause, while a fault keeps wanted tiles from coming.
    std::string problem;

    bool operator==(const FeedStatus&) const = default;
};

/// Brings one map's tiles. Called from the main thread only, and never blocks.
class TileFeed {
public:
    virtual ~TileFeed() = default;

    /// Its zooms grow by one, within take(), when a server's tiles turn out to have 512 pixels.
    virtual const MapInfo& info() const = 0;
    /// Replaces the wish list, most needed first. A tile that is no longer on it is dropped, even under way.
    virtual void want(std::span<const TileId> tiles) = 0;
    /// Taking a tile strikes it from the wish list. A stale tile comes once more if its server has a newer one.
    virtual std::optional<TileArrival> take() = 0;
    virtual FeedStatus status() const = 0;
};

}  // namespace geodrape
