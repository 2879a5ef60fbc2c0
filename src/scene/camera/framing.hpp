#pragma once

#include <span>

#include "scene/scene.hpp"

namespace geodrape {

/// The whole globe, north up.
Camera frameEarth(const Geodetic& middle, const Scene& scene);

/// A camera that shows all of these Earth-centred boxes, or the whole Earth if there are none.
Camera frameBoxes(std::span<const OrientedBox> boxes, const Scene& scene);

/// For the files that show, or for some of them. Those with no place count only if none has one.
Camera frameFiles(const Scene& scene, std::span<const LayerId> only = {});

/// Relief shows best from somewhat aside.
constexpr double terrainPitchDeg = -35;

/// From the south, or from straight above. It heeds the heights that the scene has seen; see also aimAtGround().
Camera frameGround(const GeoBox& ground, const Scene& scene, double pitchDeg = -90);

}  // namespace geodrape
