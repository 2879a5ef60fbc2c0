#pragma once

#include <cmath>

#include "terrain/fusion/height_tile_cache.hpp"

namespace geodrape::terrain {

/// One source's height at one place, with the weights that blend it with other sources.
struct SourceSample {
    /// NaN for no data.
    double heightM = NAN;
    /// A weight that is 0 beside a hole, and 1 a feather's width from it. The feather is the band in which a source
    /// fades into coarser ones.
    double clearOfHoles = 0;
    /// The fraction of a feather-sized square round the place that lies within the source's boundary. For rasters that
    /// abut, these add up to 1.
    double insideFraction = 0;
    double resolutionM = INFINITY;
    /// A height to draw where no source has data: over a small hole, beside an edge, or round a pole.
    double fallbackM = NAN;
};

/// Looks up a decoded tile. Returns null for one that has not arrived.
using TileFinder = std::function<SharedHeightTile(geo::TileId)>;

/// The coarsest zoom whose pixels are not much wider than the spacing.
int zoomForSpacing(const HeightSource& source, double spacingM, double latDeg);

/// Interpolates a source at places that lie close together. It uses the coarsest zoom that suits the spacing, and
/// coarser ones where that has no data. It never blocks. `waits` says that the caller will wait for missing tiles and
/// try again, so it returns early, with an incomplete result, if a tile has not arrived.
std::vector<SourceSample> sampleSource(const HeightSource& source, std::span<const geo::Geodetic> places,
                                       double spacingM, const TileFinder& find, bool waits);

/// GLSL's smoothstep(0, 1, share).
inline double eased(double share) {
    return share <= 0 ? 0 : share >= 1 ? 1 : share * share * (3 - 2 * share);
}

}  // namespace geodrape::terrain
