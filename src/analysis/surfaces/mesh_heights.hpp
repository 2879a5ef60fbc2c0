#pragma once

#include "analysis/surfaces/model_bvh.hpp"
#include "base/progress.hpp"
#include "terrain/hole_bridging.hpp"

namespace geodrape {

/// The uppermost of a mesh's finest triangles at each place, with small holes bridged. Throws InputError or Cancelled.
std::vector<LayerHeight> meshHeightsAt(ModelBvh& mesh, std::span<const Geodetic> places, const Progress& progress);

}  // namespace geodrape
