#include "vectors/sources/vector_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "formats/registry/format_registry.hpp"
#include "formats/table/text_decoding.hpp"
#include "formats/tiles/pmtiles.hpp"
#include "formats/vector/mvt.hpp"
#include "net/database.hpp"
#include "net/network.hpp"
#include "net/url.hpp"
#include "tiles/map_sources.hpp"
#include "tiles/sources/tile_images.hpp"
#include "tiles/sources/tile_template.hpp"
#include "vectors/sources/ogr_file.hpp"

namespace geodrape::vectors {
namespace {

namespace fs = std::filesystem;

/// Where most vector tile sets end.
constexpr int defaultMaxZoom = 14;
constexpr uint64_t largestStyleBytes = 1 << 20;

constexpr auto presets = std::to_array<VectorPreset>({
    {"openfreemap", "OpenFreeMap", "OpenFreeMap, © OpenMapTiles, data © OpenStreetMap contributors",
     "https://tiles.openfreemap.org/planet"},
});

/// Its first bytes as text, in whatever encoding.
std::string headOf(const ByteSource& file) {
    return formats::decodeText(file.read(0, std::min<uint64_t>(file.size(), 4096) & ~uint64_t{3}));
}

bool containsWord(std::string_view text, std::string_view word) {
    return text.find(word) != std::string_view::npos;
}

bool isTileJson(std::string_view head) {
    return (containsWord(head, "\"tilejson\"") || containsWord(head, "\"tiles\"") ||
            containsWord(head, "\"vector_layers\"")) &&
           !containsWord(head, "\"Feature") && !containsWord(head, "\"coordinates\"");
}

/// What is neither a tile archive nor TileJSON is left to OGR.
bool isTileSet(const ByteSource& file, const std::string& location) {
    const Bytes head = file.read(0, std::min<uint64_t>(file.size(), 256));
    using enum formats::SourceReader;
    const formats::SourceReader named = formats::formatByExtension(location).sourceReader;
    if (formats::isPmtiles(head) || named == Pmtiles || named == Mbtiles || named == TileJson) return true;
    return formats::isJsonObject(head) && formats::extensionOf(location) != ".geojson" && isTileJson(headOf(file));
}

bool holdsPictures(const tiles::TileSet& set) {
    if (set.facts.isVector || !set.sample) return false;
    return tiles::startsLikePicture(set.read(*set.sample));
}

VectorSource toTileSource(tiles::TileSet set, const tiles::SourceSpec& spec) {
    if (holdsPictures(set))
        throw InputError(tiles::withoutSecrets(spec.location), "it holds pictures; open it with --map");
    formats::TileMetadata& facts = set.facts;
    facts.minZoom = std::max(facts.minZoom.value_or(0), spec.minZoom.value_or(0));
    facts.maxZoom = facts.maxZoom.value_or(std::max(defaultMaxZoom, *facts.minZoom));
    if (*facts.minZoom > *facts.maxZoom) {
        throw InputError(tiles::withoutSecrets(spec.location), "it has no tiles between minzoom and maxzoom");
    }
    return {facts.name, facts.credit, facts.focus.value_or(facts.bounds.value_or(geo::GeoBox{})), std::move(set)};
}

VectorSource openEither(tiles::SourceSpec spec, const std::string& fallbackCrs, net::Network& network,
                        Progress& progress, const geo::Site* site) {
    if (const auto* preset = std::ranges::find(presets, lowerCase(spec.location), &VectorPreset::name);
        preset != presets.end()) {
        spec.location = preset->url;
        spec.credit = spec.credit.value_or(std::string(preset->credit));
        VectorSource source = toTileSource(tiles::openSource(spec, network).tiles.value(), spec);
        source.name = preset->title;
        return source;
    }
    const std::string& location = spec.location;
    std::error_code ignored;
    std::shared_ptr<const ByteSource> file;
    // A folder may also be one of shapefiles, or a geodatabase.
    const bool isFolder = fs::is_directory(location, ignored);
    bool isTiles = isFolder ? tiles::isTileFolder(location)
                            : !fs::exists(location, ignored) && tiles::TileTemplate::isTemplate(location);
    if (!isTiles && !isFolder) {
        if (net::isUrl(location)) network.unblock(location);
        file = net::isUrl(location) ? network.openUrl(location) : openFile(location);
        if (file->size() == 0) throw InputError(file->name(), "the file is empty");
        isTiles = isTileSet(*file, location);
    }
    if (isTiles) return toTileSource(tiles::openSource(spec, network).tiles.value(), spec);
    if (formats::extensionOf(location) == ".mvt" ||
        (formats::extensionOf(location) == ".pbf" && file &&
         formats::startsLikeMvt(file->read(0, std::min<uint64_t>(file->size(), 8))))) {
        throw InputError(file->name(),
                         "one vector tile does not say where it lies; open the folder that holds it as ZOOM/X/Y.pbf");
    }
    return readOgrFile({spec, std::move(file), fallbackCrs, site}, network, progress);
}

void applySettings(const tiles::SourceSpec& spec, OpenedVectors& opened) {
    opened.opacity = spec.opacity;
    const auto hides = [&](std::string_view part) { return std::ranges::count(spec.hidden, part) > 0; };
    opened.parts = {!hides("areas"), !hides("lines"), !hides("labels"), !hides("buildings")};
    const std::string word = lowerCase(spec.style);
    opened.byNight = word == "night" || spec.byNight;
    if (word == "plain") {
        opened.style = std::make_shared<VectorStyle>(plainStyle(6));
    } else if (!word.empty() && word != "day" && word != "night") {
        opened.style = std::make_shared<VectorStyle>(loadStyle(spec.style));
    }
}

/// A GeoPackage that also holds a raster opens as a raster.
bool holdsOnlyFeatures(const std::string& geoPackage) try {
    net::Database database(geoPackage, net::Database::Access::Read);
    database.allowTime(std::chrono::seconds(2));
    return database.run("SELECT count(*) FROM gpkg_contents WHERE data_type IN ('tiles', '2d-gridded-coverage')") == 0;
} catch (const net::DatabaseError&) {
    return false;
}

}  // namespace

std::span<const VectorPreset> vectorPresets() {
    return presets;
}

VectorStyle loadStyle(const fs::path& path) {
    const std::shared_ptr<const ByteSource> file = openFile(path);
    if (file->size() == 0) throw InputError(path.string(), "the file is empty");
    if (file->size() > largestStyleBytes) throw InputError(path.string(), "a style may be at most 1 MB");
    return parseStyle(formats::decodeText(file->readAll()), path.string());
}

OpenedVectors openVectors(const std::string& source, const std::string& fallbackCrs, net::Network& network,
                          Progress& progress, const geo::Site* site) {
    const tiles::SourceSpec spec = tiles::parseSource(source);
    OpenedVectors opened;
    applySettings(spec, opened);
    opened.source = std::make_shared<VectorSource>(openEither(spec, fallbackCrs, network, progress, site));
    if (!opened.style && opened.source->tiles) opened.style = std::make_shared<VectorStyle>(builtinStyle());
    return opened;
}

bool looksLikeVectors(const std::string& path) try {
    const std::string location(tiles::locationOf(path));
    const std::string extension = formats::extensionOf(location);
    const formats::FileFormat& named = formats::formatByExtension(location);
    if (named.holdsOnly(formats::DataKind::Vector)) return true;
    if (net::isUrl(location) || tiles::TileTemplate::isTemplate(location)) return false;
    const tiles::SourceSpec spec{location};
    const auto holdsVectors = [](const tiles::TileSet& set) {
        // The coarsest tiles may be empty, and then the finest tell.
        const geo::GeoBox middle = set.facts.focus.value_or(set.facts.bounds.value_or(geo::GeoBox{}));
        const geo::TileId finest = geo::TileId::containing(
            geo::toMercator(middle.middle().latDeg, middle.middle().lonDeg), set.facts.maxZoom.value_or(0));
        return set.facts.isVector || formats::startsLikeMvt(set.read(set.sample.value_or(finest))) ||
               formats::startsLikeMvt(set.read(finest));
    };
    std::error_code ignored;
    if (fs::is_directory(location, ignored))
        return tiles::isTileFolder(location) && holdsVectors(tiles::openTileFolder(spec));
    if (named.sourceReader == formats::SourceReader::Mbtiles) return holdsVectors(tiles::openMbtiles(spec));
    if (extension == ".gpkg") return holdsOnlyFeatures(location);
    const bool isArchive =
        named.mayHold(formats::DataKind::Vector) && named.sourceReader == formats::SourceReader::Pmtiles;
    const bool isJson = named.sourceReader == formats::SourceReader::TileJson || extension == ".json";
    if (!isArchive && !isJson && extension != ".zip") return false;
    const std::shared_ptr<const ByteSource> file = openFile(location);
    if (isArchive) return formats::Pmtiles(file).metadata().isVector;
    if (extension == ".zip") {
        // The names of its files are at its end.
        const uint64_t length = std::min<uint64_t>(file->size(), 65536);
        return containsWord(lowerCase(asText(file->read(file->size() - length, length))), ".shp");
    }
    const std::string head = headOf(*file);
    if (isTileJson(head))
        return formats::readTileMetadata(*file).isVector || containsWord(head, ".pbf") || containsWord(head, ".mvt");
    return containsWord(head, "\"Feature") || containsWord(head, "\"coordinates\"") ||
           containsWord(head, "\"Topology\"") || containsWord(head, "\"features\"");
} catch (const InputError&) {
    return false;
}

}  // namespace geodrape::vectors
