#pragma once

#include "scene/tools/surveyor.hpp"

namespace geodrape {

/// A result's main figure with its unit, or else a short reason why there is none.
std::string headlineOf(const Finding& finding, bool feet);

/// Draws the measurements' points, lines and headlines over the picture.
void showSurveyMarks(const Scene& scene, const Surveyor& surveyor, std::optional<size_t> selected);

/// Where a measurement's points are drawn. A point that was typed or read from a file takes its height from the answer.
std::vector<Geodetic> markedPoints(const Finding& finding);

}  // namespace geodrape
