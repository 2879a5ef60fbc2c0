#pragma once

#include "analysis/surfaces/plan_index.hpp"
#include "terrain/hole_bridging.hpp"

namespace geodrape::analysis {

/// The Delaunay TIN of a cloud's top or ground points. It is never built whole: each place's triangle is found from the
/// points round it, so the cost follows the number of places, and there are no tiles and no seams.
class CloudTin {
public:
    CloudTin(const PlacedModel& model, CloudSurface surface, LeafCache& cache);

    /// The TIN's height at each place. It uses all cores. It blocks, and throws InputError or Cancelled.
    std::vector<terrain::LayerHeight> heightsAt(std::span<const geo::Geodetic> places, const Progress& progress);

private:
    class Search;

    PlacedModel model_;
    CloudSurface surface_;
    /// The mean distance between the points that take part.
    double spacingM_;
    /// A triangle with a longer edge counts as a gap in the cloud.
    double longestEdgeM_;
    PlanIndex index_;
};

}  // namespace geodrape::analysis
