#pragma once

#include <functional>
#include <vector>

#include "tiles/sources/tile_set.hpp"

namespace geodrape::tiles {

/// Lists a zoom's tiles, and may stop once it has `most`.
using TileLister = std::function<std::vector<geo::TileId>(int zoom, size_t most)>;

/// Finds a set's zooms and a sample tile from the tiles that are there, and its bounds where it states none.
/// The time that it takes does not grow with the set. Throws InputError, which names `subject`, for an empty set.
void scanTiles(TileSet& set, const TileLister& list, std::string_view subject);

}  // namespace geodrape::tiles
