#pragma once

#include <array>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

#include "geo/layer_crs.hpp"

// The fields that `geodrape info` reports for every kind of input.
namespace geodrape::models {

/// A label and a value as one line of text. Empty if the value is empty.
std::string reportLine(std::string_view label, std::string_view value);
std::string withThousands(uint64_t number);

/// The report's lines "CRS", "Accuracy" and "Bounds". Empty `bounds` mean that the input is not georeferenced.
std::string placeLines(const geo::LayerCrsList& crs, const std::optional<geo::GeoBox>& bounds);
/// Adds the JSON keys from `crs` to `bounds`. Of several systems, the one with the least accurate datum shift is given.
void addPlaceKeys(const geo::LayerCrsList& crs, const std::optional<geo::GeoBox>& bounds, nlohmann::ordered_json& json);

/// Rounds to a millimetre.
std::array<double, 2> roundedHeights(const std::array<double, 2>& heightsM);

}  // namespace geodrape::models
