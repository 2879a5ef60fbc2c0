#include "tiles/map_sources.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "formats/tiles/compression.hpp"
#include "formats/tiles/grid_block.hpp"
#include "formats/tiles/pmtiles.hpp"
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

bool hasMapExtension(const std::filesystem::path& path) {
    const auto extensions = {".mbtiles", ".pmtiles", ".tilejson", ".tif",    ".tiff", ".geotiff", ".gtiff",
                             ".cog",     ".jpg",     ".jpeg",     ".png",    ".webp", ".jp2",     ".j2k",
                             ".vrt",     ".img",     ".gpkg",     ".kap",    ".ntf",  ".bmp",     ".gif",
                             ".ecw",     ".sid",     ".bil",      ".rst",    ".ers",  ".hgt",     ".dt0",
                             ".dt1",     ".dt2",     ".dem",      ".gdgrid", ".nc",   ".bag"};
    return std::ranges::find(extensions, lowerCase(path.extension().string())) != extensions.end();
}

bool hasMapContent(const std::string& path) {
    using namespace std::string_view_literals;
    try {
        const std::shared_ptr<const ByteSource> file = openFile(path);
        const Bytes head = file->read(0, std::min<uint64_t>(file->size(), 4096));
        const auto marks = {"II*\0"sv,           "MM\0*"sv,       "II+\0"sv, "MM\0+"sv,
                            "SQLite format 3"sv, "<VRTDataset"sv, "ncols"sv, "NCOLS"sv};
        const auto says = [&](std::string_view word) { return asText(head).find(word) != std::string_view::npos; };
        return formats::isPmtiles(head) || startsLikePicture(head) ||
               std::ranges::any_of(marks, [&](std::string_view mark) { return asText(head).starts_with(mark); }) ||
               (formats::isJsonObject(head) && (says("\"tilejson\"") || says("\"tiles\"")));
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
    if (net::isUrl(location)) {
        const std::filesystem::path remote = net::pathOf(location);
        return TileTemplate::isTemplate(location) || hasMapExtension(remote) ||
               lowerCase(remote.extension().string()) == ".json";
    }
    std::error_code ignored;
    if (std::filesystem::is_directory(location, ignored)) return isTileFolder(location);
    return hasMapExtension(location) || hasMapContent(location);
}

std::string withoutSecrets(std::string_view source) {
    return printable(source.find("://") == std::string_view::npos ? std::string(source) : net::maskedUrl(source));
}

}  // namespace geodrape::tiles
