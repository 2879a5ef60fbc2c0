#pragma once

#include "analysis/surfaces/model_bvh.hpp"
#include "base/progress.hpp"
#include "terrain/hole_bridging.hpp"

namespace geodrape::analysis {

/// The uppermost of a mesh's finest triangles at each place, with small holes bridged. Throws InputError or Cancelled.
std::vector<terrain::LayerHeight> meshHeightsAt(ModelBvh& mesh, std::span<const geo::Geodetic> places,
                                                const Progress& progress);

}  // namespace geodrape::analysis
