#pragma once

#include "analysis/world.hpp"

namespace geodrape::analysis {

/// The surface along a line.
struct Profile {
    std::vector<ProfilePoint> points;
    /// The longest distance between two of them.
    double stepM = 0;
    SourceTally tally;

    double lengthM() const { return points.back().distanceM; }
};

/// Along the geodesics between the corners, twice as densely as the finest data there, in up to about `mostSteps`.
/// Throws InputError or Cancelled.
Profile profileAlong(std::span<const geo::Geodetic> corners, World& world, size_t mostSteps = 5000);

/// Appends the profile's figures and warnings to the answer, and makes it the answer's path.
void describeProfile(Profile profile, const World& world, Answer& answer);

}  // namespace geodrape::analysis
