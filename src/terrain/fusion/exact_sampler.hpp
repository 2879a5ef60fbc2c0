#pragma once

#include "terrain/fusion/source_sampler.hpp"
#include "terrain/hole_bridging.hpp"

namespace geodrape::terrain {

/// Samples one source for measuring: bilinearly among its valid pixels, with no feathering, and with a survey's small
/// holes bridged. It uses the coarsest zoom that suits `spacingM`, and coarser ones only where that has no data. With
/// `waits`, it stops early at a tile that has not arrived, and the result must then be discarded.
std::vector<LayerHeight> sampleExactly(const HeightSource& source, std::span<const geo::Geodetic> places,
                                       double spacingM, const TileFinder& find, bool waits);

}  // namespace geodrape::terrain
