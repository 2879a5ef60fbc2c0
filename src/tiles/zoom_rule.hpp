#pragma once

#include "geo/camera.hpp"

// Which zoom a pixel asks for. The selector and shaders/zoom_rule.glsl must agree on it.
namespace geodrape {

/// Ground that is seen more obliquely than this (the sine of the ray's angle to it) gets no coarser tiles.
constexpr double leastGlobeSlant = 0.05;
/// Higher for files and relief, since a wall or a bank may face an eye that is level with it.
constexpr double leastFileSlant = 0.25;

/// The side of a square as large as the level ground under one pixel.
double pixelFootprintM(double depthM, double distanceM, double slant, double focalPx);

/// The fractional zoom at which a texel is `texelPx` pixels wide. A pixel takes the next whole zoom up.
double zoomForFootprint(double footprintM, double cosLat, double texelPx);

/// The two together, for a point that the view sees.
double zoomAt(const View& view, const Geodetic& place, double leastSlant, double texelPx);

}  // namespace geodrape
