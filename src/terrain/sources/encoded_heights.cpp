#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "net/url.hpp"
#include "terrain/sources/source_kinds.hpp"
#include "tiles/sources/tile_images.hpp"

namespace geodrape::terrain {
namespace {

constexpr int defaultMaxZoom = 15;

float decodePixel(const uint8_t* pixel, bool isTerrarium) {
    const int code = pixel[0] << 16 | pixel[1] << 8 | pixel[2];
    return static_cast<float>(isTerrarium ? code / 256.0 - 32768 : code / 10.0 - 10000);
}

/// For all heights on Earth the two encodings use red values far apart, so a tile's pixels reveal its encoding.
bool looksLikeTerrarium(const formats::Image& image) {
    ptrdiff_t votes = 0;
    for (size_t i = 0; i < image.rgba.size(); i += 4) votes += image.rgba[i] > 2 ? 1 : image.rgba[i] > 0 ? -1 : 0;
    return votes > 0;
}

HeightTile toHeights(const formats::Image& image, const std::string& encoding, std::string_view subject) {
    const bool isTerrarium = encoding.empty() ? looksLikeTerrarium(image) : encoding == "terrarium";
    HeightTile heights(image.rgba.size() / 4, NAN);
    size_t impossible = 0;
    for (size_t i = 0; i < heights.size(); ++i) {
        const uint8_t* pixel = &image.rgba[4 * i];
        if (pixel[3] == 0 || (pixel[0] | pixel[1] | pixel[2]) == 0) continue;
        const float heightM = decodePixel(pixel, isTerrarium);
        const bool possible = heightM >= lowestGroundM && heightM <= highestGroundM;
        impossible += possible ? 0 : 1;
        if (possible) heights[i] = heightM;
    }
    if (impossible <= heights.size() / 8) return heights;
    if (encoding.empty()) refusePicture(subject);
    throw InputError(subject, "its colours are no heights in the encoding " + encoding);
}

/// Resizes a tile by nearest neighbour, since heights must not be averaged with no-data.
HeightTile stretched(const HeightTile& heights, int width, int height, int sidePx) {
    HeightTile square;
    square.reserve(static_cast<size_t>(sidePx) * sidePx);
    for (int y = 0; y < sidePx; ++y) {
        const int row = (2 * y + 1) * height / (2 * sidePx);
        for (int x = 0; x < sidePx; ++x) square.push_back(heights[row * width + (2 * x + 1) * width / (2 * sidePx)]);
    }
    return square;
}

struct HeightImageDecoder {
    std::string name;
    std::string encoding;
    std::shared_ptr<std::atomic<int>> tilePx;

    HeightTile operator()(geo::TileId tile, ByteSpan bytes) const {
        if (bytes.empty()) return {};
        // JPEG is lossy, and the smallest error in red would be a step of 256 m.
        if (asText(bytes).starts_with("\xFF\xD8\xFF")) refusePicture(name);
        const formats::Image image = tiles::decodeTile(tile, bytes);
        HeightTile heights = toHeights(image, encoding, name);
        if (std::ranges::all_of(heights, [](float heightM) { return std::isnan(heightM); })) return {};
        int unknown = 0;
        tilePx->compare_exchange_strong(
            unknown, image.width >= tiles::smallestRepresentativeSidePx ? image.width : geo::tileSizePx);
        const int sidePx = *tilePx;
        if (image.width == sidePx && image.height == sidePx) return heights;
        return stretched(heights, image.width, image.height, sidePx);
    }
};

}  // namespace

std::vector<PyramidPoint> locateOnMercator(std::span<const geo::Geodetic> places) {
    std::vector<PyramidPoint> points;
    points.reserve(places.size());
    for (const geo::Geodetic& place : places) points.push_back({geo::toMercator(place.latDeg, place.lonDeg)});
    return points;
}

void refusePicture(std::string_view subject) {
    throw InputError(subject, "it is a picture, and terrain needs heights; give it as --map");
}

tiles::SourceSpec asWorldTerrain(tiles::SourceSpec spec) {
    spec.location = "https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png";
    spec.encoding = "terrarium";
    spec.maxZoom = std::min(spec.maxZoom.value_or(defaultMaxZoom), defaultMaxZoom);
    spec.resolutionM = spec.resolutionM.value_or(30);
    spec.credit = spec.credit.value_or(
        "Terrain: Mapzen; USGS, NOAA, ArcticDEM, Geoscience Australia, Austria's open data, Canada's open data, "
        "EU Copernicus, INEGI, LINZ, Kartverket, UK Environment Agency");
    return spec;
}

HeightSource encodedHeights(const tiles::TileSet& set, const tiles::SourceSpec& spec) {
    const formats::TileMetadata& facts = set.facts;
    const std::string subject = tiles::withoutSecrets(spec.location);
    if (facts.isVector) throw InputError(subject, "it holds vector tiles, and terrain needs heights");
    HeightSource source{.info = {facts.name, facts.credit, facts.bounds.value_or(geo::GeoBox{}), facts.focus},
                        .minZoom = std::max(facts.minZoom.value_or(0), spec.minZoom.value_or(0)),
                        .maxZoom = facts.maxZoom.value_or(defaultMaxZoom),
                        .locate = locateOnMercator};
    if (source.minZoom > source.maxZoom) throw InputError(subject, "it has no tiles between minzoom and maxzoom");
    if (facts.credit.empty() && !spec.credit) {
        source.info.credit = "Terrain: " + (set.urlOf ? printable(net::serverOf(set.urlOf({}))) : facts.name);
    }
    // A sample tile gives the tile size, and shows whether the tiles hold heights at all.
    if (set.sample) HeightImageDecoder{subject, spec.encoding, source.knownTilePx}(*set.sample, set.read(*set.sample));

    source.decoder.blockingIo = set.isRemote;
    source.decoder.decode = [decode = HeightImageDecoder{facts.name, spec.encoding, source.knownTilePx},
                             read = set.read](geo::TileId tile, ByteSpan downloaded, const std::stop_token&) {
        return read ? decode(tile, read(tile)) : decode(tile, downloaded);
    };
    if (set.urlOf) {
        source.decoder.httpRequestFor = [urlOf = set.urlOf](geo::TileId tile) {
            return net::Request{.url = urlOf(tile), .findFlaw = tiles::findPictureFlaw};
        };
    }
    return source;
}

}  // namespace geodrape::terrain
