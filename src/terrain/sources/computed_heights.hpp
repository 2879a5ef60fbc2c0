#pragma once

#include "terrain/sources/height_source.hpp"

namespace geodrape {

/// Metres at a latitude and longitude, or NaN.
using HeightFormula = std::function<double(double latDeg, double lonDeg)>;

HeightTile sampleTile(const HeightFormula& formula, TileId tile, int sidePx);

/// The whole world in Mercator's tiles, which are computed as they are asked for.
std::shared_ptr<const HeightSource> computedHeights(HeightFormula formula, int maxZoom, int tilePx);

}  // namespace geodrape
