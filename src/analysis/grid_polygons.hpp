#pragma once

#include <glm/vec2.hpp>
#include <span>
#include <vector>

#include "analysis/map_grid.hpp"
#include "analysis/measurement.hpp"

// A measurement's lines and rings in the coordinates of a CRS, given as a MapGrid.
namespace geodrape::analysis {

/// A polyline, or a ring that does not repeat its first point.
using GridLine = std::vector<glm::dvec2>;
/// The outer ring, and then its holes.
using GridPolygon = std::vector<GridLine>;

/// Transforms places to the grid, or to WGS84 longitude and latitude if `grid` is null. Longitudes are unwrapped, and
/// so may pass 180 degrees.
GridLine lineInGrid(std::span<const geo::Geodetic> places, const MapGrid* grid);

/// Sorts an outline's rings into polygons: a ring that lies within an odd number of others is a hole.
/// `placed` is the first ring as it was measured, which snapping may have moved; if empty, the outline's own is used.
std::vector<GridPolygon> polygonsInGrid(Measurement outline, std::span<const geo::Geodetic> placed,
                                        const MapGrid* grid);

/// Positive for a ring that runs anticlockwise.
double signedArea(const GridLine& ring);

}  // namespace geodrape::analysis
