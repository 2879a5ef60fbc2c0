#pragma once

#include "analysis/surfaces/placed_model.hpp"

namespace geodrape::analysis {

/// The mean distance between a cloud's points, seen from above, over the area that they really cover. A corridor, or
/// two sites in one folder, fill little of their bounding box. It reads the cloud's coarsest LOD, and throws
/// InputError.
double measureSpacingInPlanM(const PlacedModel& cloud);

}  // namespace geodrape::analysis
