#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geo/mercator.hpp"
#include "tiles/tile_pixels.hpp"

namespace geodrape::tiles {

/// A map's metadata. Zooms count tiles of 256 pixels, whatever size the source stores.
struct MapInfo {
    /// A short name for the layers panel, with no API key in it.
    std::string name;
    /// The attribution, as plain text.
    std::string credit;
    int minZoom = 0;
    int maxZoom = 19;
    /// No tile outside these bounds is requested.
    geo::GeoBox bounds;
    /// Where its finest tiles lie, if that is known to differ from `bounds`: the place to fly to.
    std::optional<geo::GeoBox> focus;
};

/// A decoded map tile, or the news that it does not exist.
struct TileArrival {
    geo::TileId tile;
    /// Empty where the map has no such tile.
    std::optional<TilePixels> pixels;
};

/// The progress of a source's tile requests.
struct TileSourceStatus {
    /// Requested tiles that have not started.
    size_t queued = 0;
    /// Tiles being read, downloaded, revalidated or decoded, or ready to be taken.
    size_t active = 0;
    /// Whether more tiles are expected soon. False once all have been taken, or the rest have failed their first
    /// retries.
    bool busy = false;
    /// Whether the server has not been heard from for some seconds.
    bool silent = false;
    /// A message with the source's name and the cause, while a failure holds up requested tiles.
    std::string problem;

    bool operator==(const TileSourceStatus&) const = default;
};

/// An asynchronous source of one map's decoded tiles, like an imagery provider in Cesium.
/// Main thread only; it never blocks.
class MapTileSource {
public:
    virtual ~MapTileSource() = default;

    /// The metadata. Its zooms grow by one, during take(), when a server's tiles turn out to have 512 pixels.
    virtual const MapInfo& info() const = 0;
    /// Replaces the request queue, most urgent first. A tile that is no longer in it is cancelled, even if under way.
    virtual void want(std::span<const geo::TileId> tiles) = 0;
    /// Takes a finished tile off the request queue. A stale tile arrives a second time if the server has a newer one.
    virtual std::optional<TileArrival> take() = 0;
    virtual TileSourceStatus status() const = 0;
};

}  // namespace geodrape::tiles
