#pragma once

#include "vectors/feature_set.hpp"

namespace geodrape::vectors {

/// A polyline for the camera to follow.
class Track {
public:
    /// Takes at least one point, in Mercator.
    explicit Track(std::span<const glm::dvec2> points);

    double lengthM() const { return points_.back().z; }
    /// The point at a distance along the track, in Mercator, clamped to the ends.
    glm::dvec2 placeAt(double alongM) const;
    /// The mean heading from `reachM` behind to twice that ahead, so that the camera turns smoothly before a corner.
    double headingDeg(double alongM, double reachM) const;

private:
    /// z is the distance along the track, in metres.
    Path points_;
};

/// A feature as one polyline in Mercator: all parts of a line, or an area's first ring.
std::vector<glm::dvec2> featurePolyline(const FeatureSet& features, const FeatureSet::Entry& entry);
/// Null if there is no line.
const FeatureSet::Entry* findLongestLine(const FeatureSet& features);

}  // namespace geodrape::vectors
