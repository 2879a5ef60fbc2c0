#pragma once

#include "analysis/answer.hpp"
#include "analysis/map_grid.hpp"

namespace geodrape::analysis {

/// An answer's lengths and areas are on the ellipsoid. This adds their ground values, at the mean height of the
/// answer's points. Where the projected CRS `grid` covers the measurement, it also adds grid coordinates, lengths,
/// areas and bearing, and the combined scale factor from ground to grid. `grid` may be null.
void addGridFigures(Answer& answer, const Measurement& asked, const MapGrid* grid);

/// Calls answer() and addGridFigures(), and adds a warning for each elevation source that failed to load.
Answer answerInGrid(const Measurement& asked, World& world, const MapGrid* grid, Progress& progress);

/// Whether a figure only explains the others, as a scale factor does, so that a panel may fold it away.
bool isGridDetail(const Figure& figure);

}  // namespace geodrape::analysis
