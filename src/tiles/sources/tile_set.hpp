#pragma once

#include <functional>
#include <optional>
#include <string>

#include "base/byte_source.hpp"
#include "formats/tiles/tile_metadata.hpp"
#include "geo/mercator.hpp"
#include "tiles/sources/source_spec.hpp"

namespace geodrape {

class Network;

/// The bytes of tiles by their address, whatever they hold. It has either urlOf or read.
struct TileSet {
    /// Zooms are the set's own.
    TileMetadata facts;
    std::function<std::string(TileId)> urlOf;
    /// Gives no bytes where there is no tile. Any thread may call it. It blocks, and throws InputError.
    std::function<Bytes(TileId)> read;
    /// Whether `read` waits for a server.
    bool isRemote = false;
    /// A tile that it has, if one is known.
    std::optional<TileId> sample;
    /// Where `read` gives no bytes: whether the tile is there and empty, and not just missing. It may be null.
    std::function<bool(TileId)> holdsEmpty;
};

/// What a source turned out to be: a tile set, or else a file that may be a raster.
struct OpenedSource {
    std::optional<TileSet> tiles;
    std::shared_ptr<const ByteSource> file;
};

/// Opens a preset, template, TileJSON, folder or archive, and applies `scheme`, `credit` and `maxzoom`.
/// Throws InputError.
OpenedSource openSource(const SourceSpec& spec, Network& network);

/// A file's name, or a server with the last word of its path.
std::string shortNameOf(const std::string& location);

// These take `scheme` from the spec, and leave its other settings to openSource.
TileSet openTileFolder(const SourceSpec& spec);
TileSet openMbtiles(const SourceSpec& spec);

/// No bytes where there is no such file.
Bytes readTileFile(const std::string& path);
bool tileFileExists(const std::string& path);
/// Whether it holds a tile named as ZOOM/X/Y.
bool isTileFolder(const std::string& path);

}  // namespace geodrape
