#pragma once

#include "vectors/feature_set.hpp"
#include "vectors/style/vector_style.hpp"

namespace geodrape::vectors {

/// The feature that shows on top at a place in Mercator, or null: a point before a line before an area.
/// `pixel` is a pixel's size there in map widths, and `distanceM` the style distance (see DisplayView).
const FeatureSet::Entry* pickFeature(const FeatureSet& features, const VectorStyle& style, const glm::dvec2& place,
                                     double pixel, double distanceM);

}  // namespace geodrape::vectors
