#pragma once

#include "analysis/surfaces/plan_index.hpp"

namespace geodrape::analysis {

/// Decides which points make the top surface of a cloud. A point is left out only if a higher layer, such as a canopy
/// or a bridge, lies over it. Slopes, noise, pits, trenches and the feet of walls keep all their points, so that the
/// surface has no bias. It is for one thread.
class TopFilter {
public:
    /// Neighbours are looked for up to `reachM` away.
    TopFilter(PlanIndex::Cursor& cursor, const PlacedModel& model, double reachM);

    /// `centre` is the centre of the search that found the point, from which its offset is measured.
    bool isOnTop(const glm::dvec2& centre, const PlanPoint& point);

private:
    /// Fills `neighbours_`, as offsets from `at`, raising `level` (the search radius) until there are `count` of them.
    void collectAtLeast(size_t count, const glm::dvec3& at, int& level);
    /// Lowers `level` and trims `neighbours_` as far as still leaves `count` of them, so that no result depends on the
    /// radius that the search began with.
    void narrowTo(size_t count, int& level);
    bool isWellAbove(const PlanPoint& neighbour) const;
    bool isSurroundedByHigher() const;
    /// Whether one of these higher points stands among the low ones of `neighbours_`.
    bool layersInterleave(std::span<const PlanPoint> higher) const;
    bool isCovered(const glm::dvec3& point);

    PlanIndex::Cursor& cursor_;
    /// Differences in height up to this are noise or roughness.
    double toleranceM_;
    /// A level stands for a search radius of 2^(level / 4) metres. These are the widest level allowed, and the one that
    /// the next search starts at.
    int widestLevel_;
    int level_;
    std::vector<PlanPoint> neighbours_;
    std::vector<PlanPoint> higher_;
};

}  // namespace geodrape::analysis
