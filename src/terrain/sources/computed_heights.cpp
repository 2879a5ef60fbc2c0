#include "terrain/sources/computed_heights.hpp"

#include "terrain/sources/source_kinds.hpp"

namespace geodrape::terrain {

HeightTile sampleTile(const HeightFormula& formula, geo::TileId tile, int sidePx) {
    HeightTile heights;
    heights.reserve(static_cast<size_t>(sidePx) * sidePx);
    for (int y = 0; y < sidePx; ++y) {
        const double latDeg = geo::mercatorLatDeg((tile.y + (y + 0.5) / sidePx) / tile.tilesAcross());
        for (int x = 0; x < sidePx; ++x)
            heights.push_back(static_cast<float>(
                formula(latDeg, geo::mercatorLonDeg((tile.x + (x + 0.5) / sidePx) / tile.tilesAcross()))));
    }
    return heights;
}

std::shared_ptr<const HeightSource> computedHeights(HeightFormula formula, int maxZoom, int tilePx) {
    auto source = std::make_shared<HeightSource>(HeightSource{.info = {"generated"}, .maxZoom = maxZoom});
    *source->knownTilePx = tilePx;
    source->locate = locateOnMercator;
    source->decoder.decode = [formula = std::move(formula), tilePx](geo::TileId tile, ByteSpan,
                                                                    const std::stop_token&) {
        return sampleTile(formula, tile, tilePx);
    };
    return source;
}

}  // namespace geodrape::terrain
