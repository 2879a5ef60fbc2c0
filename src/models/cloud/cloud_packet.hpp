#pragma once

#include <vector>

#include "models/cloud/cloud_bytes.hpp"
#include "models/cloud/cloud_point.hpp"

namespace geodrape::models {

/// Appends the points as a compact packet. Each attribute is a quantised array with as few bytes as its range needs,
/// and none for a value that all points share. Positions move by at most 2^-15 units, or by 2^-24 of the packet's
/// extent if that is less. `bounds` must contain the points.
void packPoints(std::span<const CloudPoint> points, const geo::Box& bounds, Bytes& out);

/// Appends a packet's points. Throws DamagedIndex, also for more than `mostPoints`.
void unpackPoints(IndexCursor& in, size_t mostPoints, std::vector<CloudPoint>& points);

}  // namespace geodrape::models
