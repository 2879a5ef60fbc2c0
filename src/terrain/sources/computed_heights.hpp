#pragma once

#include "terrain/sources/height_source.hpp"

namespace geodrape::terrain {

/// Gives the height in metres at a latitude and longitude, or NaN for no data.
using HeightFormula = std::function<double(double latDeg, double lonDeg)>;

HeightTile sampleTile(const HeightFormula& formula, geo::TileId tile, int sidePx);

/// A worldwide source of Mercator tiles, which are computed from the formula on demand.
std::shared_ptr<const HeightSource> computedHeights(HeightFormula formula, int maxZoom, int tilePx);

}  // namespace geodrape::terrain
