#pragma once

#include "analysis/world.hpp"

namespace geodrape::analysis {

/// An elevation profile: the surface's heights along a polyline.
struct Profile {
    std::vector<ProfilePoint> points;
    /// The longest distance between two neighbouring points.
    double stepM = 0;
    /// Which layers the heights came from.
    SourceTally tally;

    double lengthM() const { return points.back().distanceM; }
};

/// Samples along the geodesics between the corners, at half the spacing of the finest data there, but in no more than
/// about `mostSteps` steps. Throws InputError or Cancelled.
Profile profileAlong(std::span<const geo::Geodetic> corners, World& world, size_t mostSteps = 5000);

/// Appends the profile's figures and warnings to the answer, and moves its points into Answer::path for drawing and
/// plotting.
void describeProfile(Profile profile, const World& world, Answer& answer);

}  // namespace geodrape::analysis
