#pragma once

#include <optional>

#include "formats/image.hpp"
#include "geo/camera.hpp"
#include "models/model.hpp"
#include "tiles/map_sources.hpp"

// The demo: an invented island, generated on the spot, so it needs no file and no network.
namespace geodrape::demo {

tiles::MapInfo demoMapInfo();
tiles::TilePainter demoMapPainter();

/// A mesh of the town's houses.
models::Model makeDemoMesh(const models::OpenContext& context);
/// A simulated airborne lidar scan of the hill.
models::Model makeDemoCloud(const models::OpenContext& context);

geo::Camera demoCamera(double fovDeg);

}  // namespace geodrape::demo
