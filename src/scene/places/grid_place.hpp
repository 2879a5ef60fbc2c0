#pragma once

#include "analysis/map_grid.hpp"
#include "scene/places/typed_place.hpp"

namespace geodrape::scene {

/// A place that the user has typed, and how it was interpreted.
struct ParsedPlace {
    TypedPlace place;
    /// Whether it was read as an easting and a northing, and not as degrees.
    bool isInGrid = false;
    /// A warning if the coordinates look wrong for the projected CRS. Otherwise empty.
    std::string doubt;
};

/// Parses an easting and a northing in the CRS of `grid`, or else whatever parseTypedPlace() accepts. Two numbers that
/// could be either are read as degrees, unless they lie near the loaded survey (see MapGrid::isNearSite()) only when
/// read as an easting and a northing. `grid` may be null. Throws InputError.
ParsedPlace readPlace(std::string_view text, const analysis::MapGrid* grid);

/// "48.208300° N   16.373100° E".
std::string degreesText(const geo::Geodetic& place);
/// "E 601825.12   N 5339420.34", which readPlace() reads back. Empty unless there is a grid that covers the place.
std::string gridText(const geo::Geodetic& place, const analysis::MapGrid* grid, int decimals);

}  // namespace geodrape::scene
