#pragma once

#include "tiles/map_sources.hpp"

namespace geodrape {

/// Extends a map that starts at a high zoom by coarser tiles, made from its coarsest, so that it shows from afar.
/// Lowers `info.minZoom`. Does nothing where the coarsest zoom has too many tiles for that to be cheap.
void addLowZooms(MapInfo& info, TilePainter& painter);

}  // namespace geodrape
