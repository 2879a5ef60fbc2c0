#pragma once

#include <span>

#include "geo/box.hpp"

namespace geodrape::models {

/// The extent without outliers: the few points that a wide gap separates from the rest. For a clean file it is
/// `extent`. `sample` is a uniform sample of some thousands of the positions, or all of them; `extent` bounds them all.
geo::Box trimmedBoundsOf(std::span<const glm::dvec3> sample, const geo::Box& extent);

}  // namespace geodrape::models
