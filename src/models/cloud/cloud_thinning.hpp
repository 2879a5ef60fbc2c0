#pragma once

#include <vector>

#include "models/cloud/cloud_point.hpp"

namespace geodrape::models {

/// The result of voxel-grid subsampling.
struct ThinnedPoints {
    std::vector<CloudPoint> points;
    /// The side of the grid's cells, a power of two. Each cell that held a point still holds one.
    double cell = 0;
};

/// Voxel-grid subsampling: keeps the point nearest the centre of each cell, on about the finest grid that leaves at
/// most `mostPoints`. `bounds` must contain the points. No grid is finer than `finestCell`.
ThinnedPoints thinPoints(std::span<const CloudPoint> points, const geo::Box& bounds, size_t mostPoints,
                         double finestCell);

/// The spacing that `count` points would have if spread evenly over the box's largest face.
double spacingOverFace(const geo::Box& bounds, size_t count);

}  // namespace geodrape::models
