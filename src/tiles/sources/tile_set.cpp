#include "tiles/sources/tile_set.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/registry/format_registry.hpp"
#include "formats/registry/tile_extensions.hpp"
#include "formats/tiles/pmtiles.hpp"
#include "net/network.hpp"
#include "net/url.hpp"
#include "tiles/sources/presets.hpp"
#include "tiles/sources/tile_template.hpp"

namespace geodrape::tiles {
namespace {

namespace fs = std::filesystem;

/// Several templates are mirrors of one another.
TileSet openTemplates(const std::vector<std::string>& texts, formats::TileMetadata facts, const SourceSpec& spec) {
    const std::vector<TileTemplate> mirrors(texts.begin(), texts.end());
    const auto fill = [mirrors, flips = spec.rowsFromSouth.value_or(facts.rowsFromSouth)](geo::TileId tile) {
        return mirrors[(tile.x + tile.y) % mirrors.size()].fill(flips ? withFlippedRow(tile) : tile);
    };
    TileSet set{.facts = std::move(facts)};
    const std::string extension = formats::extensionOf(texts.front());
    set.facts.isVector |= std::ranges::count(formats::vectorTileExtensions, extension) > 0;
    if (net::isUrl(texts.front())) {
        set.urlOf = fill;
        return set;
    }
    const fs::path folder = fs::path(texts.front().substr(0, texts.front().find('{'))).parent_path();
    std::error_code ignored;
    if (!folder.empty() && !fs::is_directory(folder, ignored))
        throw InputError(folder.string(), "there is no such folder");
    set.read = [fill](geo::TileId tile) { return readTileFile(fill(tile)); };
    set.hasEmptyTile = [fill](geo::TileId tile) { return tileFileExists(fill(tile)); };
    return set;
}

TileSet openTileJson(const ByteSource& file, const SourceSpec& spec) {
    formats::TileMetadata facts = formats::readTileMetadata(file);
    facts.maxZoom = facts.maxZoom.value_or(geo::finestZoom);
    if (facts.templates.empty()) throw InputError(file.name(), "it is JSON, but not TileJSON: it names no tiles");
    std::vector<std::string> texts;
    for (const std::string& text : facts.templates) {
        if (net::isUrl(spec.location)) {
            texts.push_back(net::resolveUrl(spec.location, text));
            // A server must not make us read files.
            if (!net::isUrl(texts.back()))
                throw InputError(file.name(), "its tiles are not at an http or https address");
        } else {
            texts.push_back(net::isUrl(text) ? text : (fs::path(spec.location).parent_path() / text).string());
        }
    }
    return openTemplates(texts, std::move(facts), spec);
}

TileSet openPmtiles(std::shared_ptr<const ByteSource> file, const SourceSpec& spec) {
    const auto archive = std::make_shared<formats::Pmtiles>(std::move(file));
    return {.facts = archive->metadata(),
            .read = [archive](geo::TileId tile) { return archive->read(tile); },
            .isRemote = net::isUrl(spec.location),
            .sample = archive->firstTile()};
}

OpenedSource openByContent(std::shared_ptr<const ByteSource> file, const SourceSpec& spec) {
    if (file->size() == 0) throw InputError(file->name(), "the file is empty");
    const Bytes head = file->read(0, std::min<uint64_t>(file->size(), 256));
    const formats::SourceReader named = formats::formatByExtension(spec.location).sourceReader;
    if (formats::isPmtiles(head) || named == formats::SourceReader::Pmtiles)
        return {openPmtiles(std::move(file), spec)};
    if (formats::isJsonObject(head)) return {openTileJson(*file, spec)};
    // A GeoPackage is an SQLite file too, and is left to GDAL.
    const bool isDatabase =
        asText(head).starts_with("SQLite format 3") && head.size() > 70 && asText(head).substr(68, 2) != "GP";
    if (!isDatabase && named != formats::SourceReader::Mbtiles) return {.file = std::move(file)};
    if (net::isUrl(spec.location)) {
        throw InputError(file->name(), "MBTiles cannot be read from a server; download it, or use PMTiles");
    }
    return {openMbtiles(spec)};
}

OpenedSource openUnadjusted(const SourceSpec& spec, net::Network& network) {
    const std::string& location = spec.location;
    if (std::optional<TileSet> preset = openPreset(location)) return {std::move(preset)};
    std::error_code ignored;
    if (net::isUrl(location)) {
        if (net::serverOf(location).empty()) throw InputError(net::maskedUrl(location), "the URL names no server");
        network.unblock(location);
        if (!TileTemplate::isTemplate(location)) return openByContent(network.openUrl(location), spec);
    } else if (location.find("://") != std::string::npos && !fs::exists(location, ignored)) {
        throw InputError(net::maskedUrl(location), "only http and https addresses can be opened");
    } else if (fs::is_directory(location, ignored)) {
        return {openTileFolder(spec)};
    } else if (fs::exists(location, ignored) || !TileTemplate::isTemplate(location)) {
        return openByContent(openFile(location), spec);
    }
    return {openTemplates({location}, {}, spec)};
}

}  // namespace

std::string shortNameOf(const std::string& location) {
    const std::string plain = net::isUrl(location) ? std::string(net::pathOf(net::maskedUrl(location))) : location;
    fs::path path = fs::path(plain.substr(0, plain.find('{'))).lexically_normal();
    if (!path.has_filename() || TileTemplate::isTemplate(plain)) path = path.parent_path();
    if (!net::isUrl(location)) return printable(path.has_filename() ? path.filename().string() : location);
    return printable(net::serverOf(location) + (path.has_filename() ? "/" + path.filename().string() : ""));
}

OpenedSource openSource(const SourceSpec& spec, net::Network& network) {
    OpenedSource opened = openUnadjusted(spec, network);
    if (!opened.tiles) return opened;
    formats::TileMetadata& facts = opened.tiles->facts;
    if (facts.name.empty()) facts.name = shortNameOf(spec.location);
    if (spec.credit) facts.credit = *spec.credit;
    if (spec.maxZoom) facts.maxZoom = std::min(*spec.maxZoom, facts.maxZoom.value_or(geo::finestZoom));
    return opened;
}

}  // namespace geodrape::tiles
