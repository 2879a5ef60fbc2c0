#pragma once

#include "tiles/sources/tile_set.hpp"

namespace geodrape::tiles {

/// Returns nothing unless `name` is one of mapPresets().
std::optional<TileSet> openPreset(std::string_view name);

}  // namespace geodrape::tiles
