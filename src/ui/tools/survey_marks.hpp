#pragma once

#include "scene/tools/surveyor.hpp"

namespace geodrape {

/// Its main figure with its unit, or else a word on why there is none.
std::string headlineOf(const Finding& finding, bool feet);

/// Draws the surveys' points, lines and headlines over the picture.
void showSurveyMarks(const Scene& scene, const Surveyor& surveyor, std::optional<size_t> selected);

/// Where its points are drawn. One that was typed or read from a file has the height that the answer found.
std::vector<Geodetic> markedPoints(const Finding& finding);

}  // namespace geodrape
