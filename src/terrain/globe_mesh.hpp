#pragma once

#include <cstdint>
#include <vector>

#include "geo/camera.hpp"

namespace geodrape {

/// The part of the ellipsoid that a view sees. It has no cracks and no T-junctions.
struct GlobeMesh {
    /// Metres from the eye, along the view's axes: right, up and forward.
    std::vector<glm::vec3> positions;
    /// Three a triangle, counter-clockwise from outside.
    std::vector<uint32_t> indices;
};

/// Refines the six quad-trees of the cube-sphere until no triangle sags by more than `errorPx` on screen.
GlobeMesh buildGlobeMesh(const View& view, double errorPx = 0.25);

/// 0, but for an eye at or under sea level: there the globe sinks, so that it is still seen from above.
double drawnSeaLevelM(const View& view);

}  // namespace geodrape
