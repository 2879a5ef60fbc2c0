#include "formats/tiles/grid_block.hpp"
#include "terrain/cube.hpp"
#include "terrain/sources/source_kinds.hpp"

namespace geodrape {

HeightSource gridHeights(const TileSet& set, const SourceSpec& spec) {
    const std::string subject = withoutSecrets(spec.location);
    // A newer version is refused now, and not block by block.
    unpackGridBlock(set.read(set.sample.value()), subject);

    const TileMetadata& facts = set.facts;
    HeightSource source{.info = {facts.name, facts.credit, facts.bounds.value_or(GeoBox{})},
                        .layout = HeightSource::Layout::Cube,
                        .maxZoom = std::max(facts.maxZoom.value_or(0) - gridZoomOffset, 0),
                        .topTileM = cellM(0)};
    *source.knownTilePx = gridBlockCells;
    source.locate = [](std::span<const Geodetic> places) {
        std::vector<PyramidPoint> points;
        points.reserve(places.size());
        for (const Geodetic& place : places) {
            const FacePoint point = toFace(upAt(place));
            points.push_back({point.at, point.face});
        }
        return points;
    };
    source.decoder.blockingIo = set.isRemote;
    source.decoder.decode = [read = set.read, subject](TileId tile, ByteSpan, const std::stop_token&) -> std::any {
        const auto face = static_cast<int>(tile.x >> tile.zoom);
        const Bytes bytes = read(gridAddress(face, {tile.zoom, tile.x % tile.tilesAcross(), tile.y}));
        return bytes.empty() ? HeightTile() : unpackGridBlock(bytes, subject);
    };
    return source;
}

}  // namespace geodrape
