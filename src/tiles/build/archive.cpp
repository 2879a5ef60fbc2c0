#include "tiles/build/archive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/tiles/pmtiles_writer.hpp"
#include "net/url.hpp"
#include "tiles/map_sources.hpp"
#include "tiles/sources/tile_set.hpp"

namespace geodrape::tiles {
namespace {

bool isOpenStreetMapServer(std::string_view url) {
    const std::string server = lowerCase(net::serverOf(url));
    const std::vector<std::string_view> labels = split(std::string_view(server).substr(0, server.find(':')), '.');
    const auto domain = std::ranges::find_if(
        labels, [](std::string_view label) { return label == "openstreetmap" || label == "opentopomap"; });
    return domain != labels.end() || std::ranges::search(labels, std::array{"osm", "org"}).size() == 2;
}

}  // namespace

bool ArchiveCoverage::add(const geo::GeoBox& bounds, const std::string& credit) {
    const geo::GeoBox area = area_.value_or(geo::GeoBox{});
    if (!area.overlaps(bounds)) return false;
    geo::GeoBox part = area.widthDeg() < bounds.widthDeg() ? area : bounds;
    if (area.widthDeg() + bounds.widthDeg() < 360) {
        part.westDeg = area.coversLongitude(bounds.westDeg) ? bounds.westDeg : area.westDeg;
        part.eastDeg = area.coversLongitude(bounds.eastDeg) ? bounds.eastDeg : area.eastDeg;
    }
    part.southDeg = std::max(area.southDeg, bounds.southDeg);
    part.northDeg = std::min(area.northDeg, bounds.northDeg);
    boxes_.push_back(part);
    if (!credit.empty() && std::ranges::count(credits_, credit) == 0) credits_.push_back(credit);
    return true;
}

void ArchiveCoverage::requireWithinTileLimit(double tiles, std::string_view option) const {
    constexpr double mostTiles = 20e6;
    if (tiles <= mostTiles) return;
    throw InputError(
        path_.string(),
        fmt::format(
            "it would have about {:.0f} million tiles, and the limit is {:.0f} million; narrow it with --area or {}",
            tiles / 1e6, mostTiles / 1e6, option));
}

uint64_t ArchiveCoverage::finish(formats::PmtilesWriter& writer, std::string_view moreJson) const {
    if (writer.tileCount() == 0) throw InputError(path_.string(), "it would be empty: the sources have no data there");
    formats::TileMetadata facts{.name = printable(path_.filename().string()),
                                .credit = fmt::format("{}", fmt::join(credits_, "; ")),
                                .bounds = boxes_.front()};
    for (const geo::GeoBox& box : boxes_) facts.bounds = facts.bounds->joinedWith(box);
    return writer.finish(facts, moreJson);
}

void refuseBulkDownload(const std::string& source, net::Network& network) {
    const SourceSpec spec = parseSource(source);
    bool refused = net::isUrl(spec.location) && isOpenStreetMapServer(spec.location);
    // A preset or a TileJSON may lead there.
    if (!refused && lowerCase(spec.location) != "world") {
        const std::optional<TileSet> tiles = openSource(spec, network).tiles;
        // Mirrors take turns by a tile's column.
        for (uint32_t x = 0; tiles && tiles->urlOf && x < 16; ++x)
            refused |= isOpenStreetMapServer(tiles->urlOf({4, x, 0}));
    }
    if (refused) {
        throw InputError(withoutSecrets(spec.location),
                         "OpenStreetMap's servers are for viewing, and their terms forbid building archives from them");
    }
}

}  // namespace geodrape::tiles
