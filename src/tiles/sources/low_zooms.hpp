#pragma once

#include "tiles/map_sources.hpp"

namespace geodrape::tiles {

/// Adds coarser zooms to a map that starts at a high one, by downsampling its coarsest tiles, so that it shows from
/// afar. Lowers `info.minZoom`. Does nothing if the coarsest zoom has too many tiles for that to be cheap.
void addLowZooms(MapInfo& info, TilePainter& painter);

}  // namespace geodrape::tiles
