#pragma once

#include "scene/tools/surveyor.hpp"

namespace geodrape {

/// Its main figure with its unit, or else a word on why there is none.
std::string headlineOf(const Finding& finding, bool feet);

/// Draws the surveys' points, lines and headlines over the picture.
void showSurveyMarks(const Scene& scene, const Surveyor& surveyor, std::optional<size_t> selected);

}  // namespace geodrape
