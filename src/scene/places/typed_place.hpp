#pragma once

#include <optional>
#include <string_view>

#include "geo/wgs84.hpp"

namespace geodrape::scene {

/// A WGS84 position parsed from text.
struct TypedPlace {
    double latDeg = 0;
    double lonDeg = 0;
    /// The zoom level, if the text was a link to a web map that has one.
    std::optional<double> zoom;
};

/// Parses coordinates in degrees, minutes and seconds or in decimal degrees, a link to a web map, or a geo: URI. Throws
/// InputError, with a message for the user.
TypedPlace parseTypedPlace(std::string_view text);

/// Parses coordinates only, and no links. The latitude comes first unless letters say otherwise, and a height may
/// follow.
TypedPlace parseCoordinates(std::string_view text);

}  // namespace geodrape::scene
