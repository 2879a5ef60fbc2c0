#pragma once

#include "analysis/map_grid.hpp"
#include "models/model.hpp"

namespace geodrape::analysis {

/// The coordinates of a file that was placed by its origin or by hand, as a projected system: an oblique Mercator with
/// the file's turn, scale and unit. Null if that misses a corner of the file by over 5 cm, as it does for a tilted one.
std::shared_ptr<const MapGrid> localGridOf(const models::Model& model);

}  // namespace geodrape::analysis
