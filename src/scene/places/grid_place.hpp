#pragma once

#include "analysis/map_grid.hpp"
#include "scene/places/typed_place.hpp"

namespace geodrape {

/// A place as it was understood.
struct ReadPlace {
    TypedPlace place;
    bool isInGrid = false;
    /// See MapGrid::doubtAbout().
    std::string doubt;
};

/// An easting and a northing in the grid, or else whatever parseTypedPlace() takes. Two numbers that could be either
/// are degrees, unless only the grid puts them near the site. `grid` may be null. Throws InputError.
ReadPlace readPlace(std::string_view text, const MapGrid* grid);

/// "48.208300° N   16.373100° E".
std::string degreesText(const Geodetic& place);
/// "E 601825.12   N 5339420.34", which readPlace() reads back. Empty unless there is a grid that covers the place.
std::string gridText(const Geodetic& place, const MapGrid* grid, int decimals);

}  // namespace geodrape
