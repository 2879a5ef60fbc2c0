#pragma once

#include "models/model.hpp"

namespace geodrape {

/// The request's options, completed by the placement saved beside one of its files unless they give a place
/// themselves. A saved placement that cannot be read adds a sentence to `warnings`. See savePlacement().
PlacingOptions withSavedPlacement(const ModelRequest& request, std::vector<std::string>& warnings);

}  // namespace geodrape
