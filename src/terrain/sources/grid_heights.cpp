#include "formats/tiles/grid_block.hpp"
#include "terrain/cube.hpp"
#include "terrain/sources/source_kinds.hpp"

namespace geodrape::terrain {

HeightSource gridHeights(const tiles::TileSet& set, const tiles::SourceSpec& spec) {
    const std::string subject = tiles::withoutSecrets(spec.location);
    // A newer version is refused now, and not block by block.
    formats::unpackGridBlock(set.read(set.sample.value()), subject);

    const formats::TileMetadata& facts = set.facts;
    HeightSource source{.info = {facts.name, facts.credit, facts.bounds.value_or(geo::GeoBox{})},
                        .layout = HeightSource::Layout::Cube,
                        .maxZoom = std::max(facts.maxZoom.value_or(0) - formats::gridZoomOffset, 0),
                        .topTileM = cellM(0)};
    *source.knownTilePx = formats::gridBlockCells;
    source.locate = [](std::span<const geo::Geodetic> places) {
        std::vector<PyramidPoint> points;
        points.reserve(places.size());
        for (const geo::Geodetic& place : places) {
            const FacePoint point = toFace(upAt(place));
            points.push_back({point.at, point.face});
        }
        return points;
    };
    source.decoder.blockingIo = set.isRemote;
    source.decoder.decode = [read = set.read, subject](geo::TileId tile, ByteSpan, const std::stop_token&) {
        const auto face = static_cast<int>(tile.x >> tile.zoom);
        const Bytes bytes = read(formats::gridAddress(face, {tile.zoom, tile.x % tile.tilesAcross(), tile.y}));
        return bytes.empty() ? HeightTile() : formats::unpackGridBlock(bytes, subject);
    };
    return source;
}

}  // namespace geodrape::terrain
