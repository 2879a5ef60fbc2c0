#pragma once

#include "analysis/map_grid.hpp"
#include "models/model.hpp"

namespace geodrape::analysis {

/// Expresses the own coordinates of a mesh or cloud that was placed by its origin or by hand as a projected CRS: an
/// oblique Mercator with the file's rotation, scale and unit. Null if that CRS misplaces a corner of the file by over 5
/// cm, as it does for a tilted file.
std::shared_ptr<const MapGrid> localGridOf(const models::Model& model);

}  // namespace geodrape::analysis
