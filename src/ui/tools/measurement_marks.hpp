#pragma once

#include "scene/tools/measurement_runner.hpp"
#include "scene/viewport.hpp"

namespace geodrape::ui {

/// A result's main figure with its unit, or else a short reason why there is none.
std::string headlineOf(const scene::MeasurementResult& result, bool feet);

/// Draws the measurements' points, lines and main figures over the picture.
void showMeasurementMarks(const scene::Scene& scene, const scene::Viewport& viewport,
                          const scene::MeasurementRunner& runner, std::optional<size_t> selected);

/// Where a measurement's points are drawn. A point that was typed or read from a file takes its height from the answer.
std::vector<geo::Geodetic> markedPoints(const scene::MeasurementResult& result);

}  // namespace geodrape::ui
