#pragma once

#include "geo/camera.hpp"

// The LOD rule for maps: which zoom a pixel samples. The selector and shaders/zoom_rule.glsl must agree on it.
namespace geodrape::tiles {

/// Ground that is seen more obliquely than this (the sine of the ray's angle to it) gets no coarser tiles.
constexpr double leastGlobeSlant = 0.05;
/// The same limit for models and terrain. It is higher, since a wall or a bank may face an eye that is level with it.
constexpr double leastFileSlant = 0.25;

/// The side of a square as large as the level ground under one pixel. `depthM` is along the view's axis, `distanceM`
/// along the ray, and `slant` is the sine of the ray's angle to the ground.
double pixelFootprintM(double depthM, double distanceM, double slant, double focalPx);

/// The fractional zoom at which a texel is `texelPx` pixels wide. A pixel takes the next whole zoom up.
double zoomForFootprint(double footprintM, double cosLat, double texelPx);

/// The fractional zoom for a visible point, by the two functions above.
double zoomAt(const geo::View& view, const geo::Geodetic& place, double leastSlant, double texelPx);

}  // namespace geodrape::tiles
