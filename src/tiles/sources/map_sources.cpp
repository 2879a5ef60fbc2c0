#include "tiles/map_sources.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "formats/registry/format_detection.hpp"
#include "formats/registry/format_registry.hpp"
#include "formats/tiles/compression.hpp"
#include "formats/tiles/grid_block.hpp"
#include "net/network.hpp"
#include "net/url.hpp"
#include "tiles/sources/low_zooms.hpp"
#include "tiles/sources/map_decoder.hpp"
#include "tiles/sources/raster/raster_map.hpp"
#include "tiles/sources/tile_images.hpp"
#include "tiles/sources/tile_set.hpp"
#include "tiles/sources/tile_template.hpp"

namespace geodrape::tiles {
namespace {

constexpr int defaultMaxZoom = 19;

[[noreturn]] void refuseVectorTiles(const SourceSpec& spec) {
    throw InputError(withoutSecrets(spec.location),
                     "it holds vector tiles, and a map needs pictures; open it with --vector");
}

MapInfo toMapInfo(const TileSet& set, const SourceSpec& spec) {
    const formats::TileMetadata& facts = set.facts;
    MapInfo info{facts.name,
                 facts.credit,
                 facts.minZoom.value_or(0),
                 facts.maxZoom.value_or(defaultMaxZoom),
                 facts.bounds.value_or(geo::GeoBox{}),
                 facts.focus};
    if (info.credit.empty() && !spec.credit) {
        info.credit = "Map: " + (set.urlOf ? printable(net::serverOf(set.urlOf({}))) : facts.name);
    }
    return info;
}

/// Decodes one tile, to reject a set that holds no images at once and to learn the tile size.
int measureSample(const TileSet& set, const SourceSpec& spec) {
    if (!set.sample || set.isRemote) return set.facts.sidePx;
    const Bytes bytes = set.read(*set.sample);
    // A vector tile is gzipped, or starts with the protobuf field of its first layer.
    if (formats::sniffCompression(bytes) != formats::Compression::None || asText(bytes).starts_with('\x1A'))
        refuseVectorTiles(spec);
    if (formats::isGridBlock(bytes)) throw InputError(spec.location, "it holds heights; give it as --terrain");
    try {
        const int sidePx = decodeTile(*set.sample, bytes).width;
        return sidePx < smallestRepresentativeSidePx ? 0 : sidePx;
    } catch (const InputError& error) {
        if (bytes.empty() || startsLikePicture(bytes)) return 0;
        throw InputError(spec.location, error.what());
    }
}

MapDecoder tileSetDecoder(const TileSet& set, const SourceSpec& spec) {
    if (set.facts.isVector) refuseVectorTiles(spec);
    MapDecoder decoder{.info = toMapInfo(set, spec), .blockingIo = set.isRemote, .sidePx = measureSample(set, spec)};
    if (set.urlOf) {
        decoder.httpRequestFor = [urlOf = set.urlOf](geo::TileId tile) {
            return net::Request{.url = urlOf(tile), .findFlaw = findPictureFlaw};
        };
        decoder.paint = [](geo::TileId tile, ByteSpan bytes, const std::stop_token&) {
            return decodeTile(tile, bytes);
        };
        return decoder;
    }
    TilePainter painter = [read = set.read](geo::TileId tile) {
        const Bytes bytes = read(tile);
        return bytes.empty() ? std::nullopt : std::optional(decodeTile(tile, bytes));
    };
    if (!set.isRemote) addLowZooms(decoder.info, painter);
    decoder.paint = [painter](geo::TileId tile, ByteSpan, const std::stop_token&) { return painter(tile); };
    return decoder;
}

bool hasMapContent(const std::string& path) {
    try {
        return formats::hasMapOrElevationContent(*openFile(path));
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace

OpenedMap openMap(const std::string& source, const TileSourceContext& context, const geo::Site* site) {
    const SourceSpec spec = parseSource(source);
    const OpenedSource opened = openSource(spec, context.network);
    MapDecoder decoder;
    std::shared_ptr<const RasterFacts> facts;
    if (opened.tiles) {
        decoder = tileSetDecoder(*opened.tiles, spec);
    } else {
        OpenedRaster raster = openRaster(spec, opened.file, context.network, site);
        facts = std::make_shared<const RasterFacts>(raster.facts);
        decoder = rasterDecoder(spec, std::move(raster));
    }
    decoder.info.minZoom = std::max(decoder.info.minZoom, spec.minZoom.value_or(0));
    if (decoder.info.minZoom > decoder.info.maxZoom) {
        throw InputError(withoutSecrets(spec.location), "it has no tiles between minzoom and maxzoom");
    }
    return {makeMapTileSource(std::move(decoder), context), spec.opacity, std::move(facts)};
}

bool looksLikeMap(const std::string& path) {
    const std::string location(locationOf(path));
    const bool hasMapExtension = formats::formatByExtension(location).isMapOrElevation();
    if (net::isUrl(location))
        return TileTemplate::isTemplate(location) || hasMapExtension || formats::extensionOf(location) == ".json";
    std::error_code ignored;
    if (std::filesystem::is_directory(location, ignored)) return isTileFolder(location);
    return hasMapExtension || hasMapContent(location);
}

std::string withoutSecrets(std::string_view source) {
    return printable(source.find("://") == std::string_view::npos ? std::string(source) : net::maskedUrl(source));
}

}  // namespace geodrape::tiles
