#pragma once

#include <span>

#include "scene/scene.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// A camera that shows the whole globe, north up.
geo::Camera frameEarth(const geo::Geodetic& middle, const Scene& scene, const Viewport& viewport);

/// A camera that shows all of these ECEF boxes, or the whole Earth if there are none.
geo::Camera frameBoxes(std::span<const geo::OrientedBox> boxes, const Scene& scene, const Viewport& viewport);

/// Frames the visible meshes and clouds, or just those in `only`. Files without a georeference count only if no file
/// has one.
geo::Camera frameFiles(const Scene& scene, const Viewport& viewport, std::span<const LayerId> only = {});

/// The pitch for framing terrain, whose relief shows best in an oblique view.
constexpr double terrainPitchDeg = -35;

/// Frames an area from the south, or from straight above. It uses only the terrain heights that have loaded; see also
/// aimAtGround().
geo::Camera frameGround(const geo::GeoBox& ground, const Scene& scene, const Viewport& viewport, double pitchDeg = -90);

}  // namespace geodrape::scene
