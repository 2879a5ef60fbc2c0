#pragma once

#include <optional>
#include <string_view>

#include "geo/wgs84.hpp"

namespace geodrape {

struct TypedPlace {
    double latDeg = 0;
    double lonDeg = 0;
    /// Of a web map, where a link names one.
    std::optional<double> zoom;
};

/// Coordinates in degrees, minutes and seconds or in decimal degrees, a link to a web map, or a geo: URI.
/// Throws InputError, with a sentence for the user.
TypedPlace parseTypedPlace(std::string_view text);

/// Only the coordinates. The latitude comes first unless letters say otherwise, and a height may follow.
TypedPlace parseCoordinates(std::string_view text);

}  // namespace geodrape
