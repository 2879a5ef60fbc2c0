#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "base/byte_source.hpp"
#include "formats/tiles/tile_metadata.hpp"
#include "geo/mercator.hpp"
#include "tiles/sources/source_spec.hpp"

namespace geodrape::net {
class Network;
}  // namespace geodrape::net

namespace geodrape::tiles {

/// Access to encoded tiles by z/x/y, whatever they hold. Exactly one of `urlOf` and `read` is set.
struct TileSet {
    /// Its zooms are the set's own, before 512-pixel tiles are split.
    formats::TileMetadata facts;
    std::function<std::string(geo::TileId)> urlOf;
    /// Returns no bytes if there is no such tile. Thread-safe. It blocks, and throws InputError.
    std::function<Bytes(geo::TileId)> read;
    /// Whether `read` waits for a server.
    bool isRemote = false;
    /// A tile that exists in the set, if one is known.
    std::optional<geo::TileId> sample;
    /// If `read` returned no bytes, tells an empty tile (true) from a missing one. May be null.
    std::function<bool(geo::TileId)> hasEmptyTile;
};

/// What a source turned out to be: a tile set, or else a file that may be a raster.
struct OpenedSource {
    std::optional<TileSet> tiles;
    std::shared_ptr<const ByteSource> file;
};

/// Opens a preset, template, TileJSON, folder or archive, and applies `scheme`, `credit` and `maxzoom`.
/// Throws InputError.
OpenedSource openSource(const SourceSpec& spec, net::Network& network);

/// A name to display: a file's name, or a server with the last segment of its path.
std::string shortNameOf(const std::string& location);

// These take `scheme` from the spec, and leave its other settings to openSource.
TileSet openTileFolder(const SourceSpec& spec);
TileSet openMbtiles(const SourceSpec& spec);

/// Returns no bytes if the file does not exist.
Bytes readTileFile(const std::filesystem::path& path);
bool tileFileExists(const std::filesystem::path& path);
/// Whether the folder holds a tile named as ZOOM/X/Y.
bool isTileFolder(const std::filesystem::path& path);

}  // namespace geodrape::tiles
