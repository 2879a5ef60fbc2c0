#pragma once

#include "vectors/feature_set.hpp"
#include "vectors/style/vector_style.hpp"

namespace geodrape::vectors {

/// The feature that shows on top at a place in Mercator, or null: a point before a line before an area. `pixel` is a
/// screen pixel's size there, where the whole Mercator world is 1 wide. `distanceM` is the style distance, which stands
/// in for zoom (see DisplayView).
const FeatureSet::Entry* pickFeature(const FeatureSet& features, const VectorStyle& style, const glm::dvec2& place,
                                     double pixel, double distanceM);

}  // namespace geodrape::vectors
