#pragma once

#include <span>

#include "geo/box.hpp"

namespace geodrape {

/// The extent without stray points: the few that a wide gap parts from the rest. For a clean file it is `extent`.
/// `sample` is an even sample of some thousands of the positions, or all of them; `extent` is that of all.
Box coreOf(std::span<const glm::dvec3> sample, const Box& extent);

}  // namespace geodrape
