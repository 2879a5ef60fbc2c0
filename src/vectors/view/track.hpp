#pragma once

#include "vectors/feature_set.hpp"

namespace geodrape {

/// A line to travel along.
class Track {
public:
    /// In Mercator. There is at least one point.
    explicit Track(std::span<const glm::dvec2> points);

    double lengthM() const { return points_.back().z; }
    /// In Mercator. Past its ends it stays there.
    glm::dvec2 placeAt(double alongM) const;
    /// Of the stretch from `reachM` behind to twice that ahead, so that it turns smoothly and before a corner.
    double headingDeg(double alongM, double reachM) const;

private:
    /// z is in metres.
    Path points_;
};

/// All parts of a line, or an area's first ring, in Mercator.
std::vector<glm::dvec2> courseOf(const FeatureSet& features, const FeatureSet::Entry& entry);
/// Null if there is no line.
const FeatureSet::Entry* findLongestLine(const FeatureSet& features);

}  // namespace geodrape
