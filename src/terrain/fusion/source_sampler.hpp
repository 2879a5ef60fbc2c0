#pragma once

#include <cmath>

#include "terrain/fusion/tile_shelf.hpp"

namespace geodrape {

/// What one source has to say of one place.
struct SourceSample {
    /// NaN for no data.
    double heightM = NAN;
    /// 0 beside a hole, and 1 a feather's width from it.
    double clearOfHoles = 0;
    /// The share of a feather's square round the place that lies within the source's rim. Those of rasters that abut
    /// add up to 1.
    double withinRim = 0;
    double resolutionM = INFINITY;
    /// Something to draw where no source has data: over a small hole, beside an edge, or round a pole.
    double standInM = NAN;
};

/// Gives null for a tile that has yet to come.
using TileFinder = std::function<SharedTile(TileId)>;

/// The coarsest zoom whose pixels are not much wider than the spacing.
int zoomForSpacing(const HeightSource& source, double spacingM, double latDeg);

/// Reads between pixel centres, at the coarsest zoom that suits the spacing, and from coarser ones where that has no
/// data. The places lie close together. With `waits`, a tile that has yet to come ends it early.
std::vector<SourceSample> sampleSource(const HeightSource& source, std::span<const Geodetic> places, double spacingM,
                                       const TileFinder& find, bool waits);

/// From 0 to 1 with no kink, as `share` does.
inline double eased(double share) {
    return share <= 0 ? 0 : share >= 1 ? 1 : share * share * (3 - 2 * share);
}

}  // namespace geodrape
