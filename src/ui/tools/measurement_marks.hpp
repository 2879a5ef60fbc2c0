#pragma once

#include "scene/tools/measurement_runner.hpp"

namespace geodrape {

/// A result's main figure with its unit, or else a short reason why there is none.
std::string headlineOf(const MeasurementResult& result, bool feet);

/// Draws the measurements' points, lines and headlines over the picture.
void showMeasurementMarks(const Scene& scene, const MeasurementRunner& runner, std::optional<size_t> selected);

/// Where a measurement's points are drawn. A point that was typed or read from a file takes its height from the answer.
std::vector<Geodetic> markedPoints(const MeasurementResult& result);

}  // namespace geodrape
