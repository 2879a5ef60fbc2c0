#pragma once

#include "terrain/fusion/source_sampler.hpp"
#include "terrain/hole_bridging.hpp"

namespace geodrape::terrain {

/// Samples one elevation source for measuring: bilinearly among its valid pixels, with no blending at its edges. Small
/// holes are interpolated if the source is fine enough for HeightSource::isSurvey(). It uses the coarsest zoom that
/// suits `spacingM`, and coarser ones only where that has no data. It never blocks. `waits` says that the caller will
/// wait for missing tiles and try again: the function then returns at the first zoom that lacks one, and the result
/// must be discarded. Otherwise a missing tile counts as no data.
std::vector<LayerHeight> sampleExactly(const HeightSource& source, std::span<const geo::Geodetic> places,
                                       double spacingM, const TileFinder& find, bool waits);

}  // namespace geodrape::terrain
