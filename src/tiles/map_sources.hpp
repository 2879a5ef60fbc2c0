#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "base/jobs.hpp"
#include "tiles/map_tile_source.hpp"

namespace geodrape::net {
class Network;
}  // namespace geodrape::net

namespace geodrape::geo {
struct Site;
}  // namespace geodrape::geo

namespace geodrape::tiles {

struct RasterFacts;

/// The services that tile sources share. They must outlive the sources.
struct TileSourceContext {
    JobPool& jobs;
    net::Network& network;
    Wake wake;
};

/// An opened imagery layer.
struct OpenedMap {
    std::unique_ptr<MapTileSource> tileSource;
    /// From `#opacity=`.
    float opacity = 1;
    /// Null unless the map is a raster file.
    std::shared_ptr<const RasterFacts> raster;
};

/// Opens SOURCE or SOURCE#SETTINGS. It may block on files or a server, so the window calls it off the main thread.
/// A raster is transformed through the site's datum. Throws InputError, or UsageError for a malformed setting.
OpenedMap openMap(const std::string& source, const TileSourceContext& context, const geo::Site* site = nullptr);

/// Whether a plain FILE argument is a map (a raster, a tile archive, a z/x/y folder) and not a mesh or cloud. Quick.
bool looksLikeMap(const std::string& path);

/// A source as logs and messages may show it: with no key or password.
std::string withoutSecrets(std::string_view source);

/// Returns a 256-pixel tile, or nothing if there is none. It runs on many workers at once.
using TilePainter = std::function<std::optional<formats::Image>(geo::TileId)>;
std::unique_ptr<MapTileSource> makePaintedTileSource(MapInfo info, TilePainter painter,
                                                     const TileSourceContext& context);

/// A well-known map that can be opened by name.
struct MapPreset {
    /// The name that `--map` takes.
    std::string_view name;
    std::string_view title;
    std::string_view credit;
};
std::span<const MapPreset> mapPresets();

}  // namespace geodrape::tiles
