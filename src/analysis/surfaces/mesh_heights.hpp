#pragma once

#include "analysis/surfaces/model_bvh.hpp"
#include "base/progress.hpp"
#include "terrain/hole_bridging.hpp"

namespace geodrape::analysis {

/// The height of the uppermost full-detail triangle at each place, interpolated across small holes. Throws InputError
/// or Cancelled.
std::vector<terrain::LayerHeight> meshHeightsAt(ModelBvh& mesh, std::span<const geo::Geodetic> places,
                                                const Progress& progress);

}  // namespace geodrape::analysis
