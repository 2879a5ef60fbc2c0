#pragma once

#include "models/model.hpp"

namespace geodrape {

/// The request's options, completed by the placement saved beside one of its files unless they give a place
/// themselves. A saved placement that cannot be read adds a sentence to `warnings`. See savePlacement().
PlacingOptions withSavedPlacement(const ModelRequest& request, std::vector<std::string>& warnings);

/// `placing` with the axes, units and offset that `given` names in place of its own.
PlacingOptions withAxesOf(PlacingOptions placing, const PlacingOptions& given);

/// The text of a saved placement, which projects hold too.
std::string placingJson(const PlacingOptions& placing);
/// Throws InputError, which names no file. It does not look the CRS up.
PlacingOptions parsePlacing(std::string_view json);

}  // namespace geodrape
