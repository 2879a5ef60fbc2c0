#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <string>

#include "base/bytes.hpp"
#include "geo/mercator.hpp"
#include "net/request.hpp"

namespace geodrape::tiles {

/// Returns the HTTP request for a tile.
using HttpRequestForTile = std::function<net::Request(geo::TileId)>;

/// How to fetch a source's tiles and decode them into Content, such as pixels, heights or vector features.
template <class Content>
struct TileDecoder {
    /// The source's name in messages.
    std::string name;
    /// If null, `decode` reads the bytes itself.
    HttpRequestForTile httpRequestFor;
    /// Runs on workers, and returns nothing if there is no such tile. It may throw InputError, or Cancelled once
    /// stopped.
    std::function<std::optional<Content>(geo::TileId, ByteSpan downloaded, const std::stop_token&)> decode;
    /// Whether `decode` does blocking I/O, as for a remote file. It then runs on Network::blockingIoJobs().
    bool blockingIo = false;
};

/// A tile that has finished loading.
template <class Content>
struct LoadedTile {
    geo::TileId tile;
    /// Empty where the source has no such tile.
    std::optional<Content> content;
    /// Whether this replaces a stale copy that was delivered earlier. Such a tile may no longer be wanted.
    bool renewed = false;
};

/// A function that holds a decoded tile, and moves it into its TileLoader when called. It lets the classes beneath
/// TileLoader carry content without knowing its type.
using TileDelivery = std::function<void()>;

}  // namespace geodrape::tiles
