#pragma once

#include <vector>

#include "models/cloud/cloud_point.hpp"

namespace geodrape {

struct ThinnedPoints {
    std::vector<CloudPoint> points;
    /// The side of the grid's cells, a power of two. Each cell that held a point still holds one.
    double cell = 0;
};

/// Keeps the point nearest the middle of each cell, on about the finest grid that leaves at most `mostPoints`.
/// `bounds` holds the points, and no grid is finer than `finestCell`.
ThinnedPoints thinPoints(std::span<const CloudPoint> points, const Box& bounds, size_t mostPoints, double finestCell);

/// The spacing of so many points, if they were spread evenly over the box's largest face.
double spacingOverFace(const Box& bounds, size_t count);

}  // namespace geodrape
