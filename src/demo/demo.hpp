#pragma once

#include <optional>

#include "formats/image.hpp"
#include "geo/camera.hpp"
#include "models/model.hpp"
#include "tiles/map_sources.hpp"

// The demo: an invented island, generated on the spot, so it needs no file and no network.
namespace geodrape {

MapInfo demoMapInfo();
TilePainter demoMapPainter();

/// A mesh of the town's houses.
Model makeDemoMesh(const OpenContext& context);
/// A simulated airborne lidar scan of the hill.
Model makeDemoCloud(const OpenContext& context);

Camera demoCamera(double fovDeg);

}  // namespace geodrape
