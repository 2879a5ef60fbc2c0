#pragma once

#include "analysis/answer.hpp"
#include "analysis/map_grid.hpp"

namespace geodrape::analysis {

/// Puts beside an answer's lengths and areas, which are on the ellipsoid, their values on the ground at the mean height
/// of its points. Where `grid` covers it, also adds its grid coordinates, lengths, areas and bearing, and the combined
/// scale factor from ground to grid. `grid` may be null.
void addGridFigures(Answer& answer, const Measurement& asked, const MapGrid* grid);

/// answer(), with those figures, and with a warning for each source that the world has had to do without.
Answer answerInGrid(const Measurement& asked, World& world, const MapGrid* grid, Progress& progress);

/// Whether a figure only explains the others, as a scale factor does, so that a panel may fold it away.
bool isGridDetail(const Figure& figure);

}  // namespace geodrape::analysis
