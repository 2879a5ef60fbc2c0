#pragma once

#include "models/model.hpp"

namespace geodrape::models {

/// The request's options, completed by a .placement.json sidecar of one of its files unless the options give a location
/// themselves. A sidecar that cannot be read adds a sentence to `warnings`. See savePlacement().
PlacingOptions withSavedPlacement(const ModelRequest& request, std::vector<std::string>& warnings);

/// Returns `placing` with its axes, units, vertical datum and offset replaced by those that are set in `given`.
PlacingOptions withAxesOf(PlacingOptions placing, const PlacingOptions& given);

/// The JSON of a .placement.json sidecar. Project files embed it too.
std::string placingJson(const PlacingOptions& placing);
/// Reads what placingJson() wrote, without validating the CRS. Throws InputError, which names no file.
PlacingOptions parsePlacing(std::string_view json);

}  // namespace geodrape::models
