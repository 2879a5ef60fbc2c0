#pragma once

#include <functional>

#include "analysis/world.hpp"

namespace geodrape::analysis {

/// The number of places that are read at once. It bounds a tool's memory, and the time between two reports of progress.
constexpr size_t samplesPerBatch = 1 << 18;

/// The surface's heights at points in SitePlan coordinates, which lie about `spacingM` apart. Throws InputError or
/// Cancelled.
std::vector<SurfaceHeight> surfaceOnPlan(const SitePlan& plan, std::span<const glm::dvec2> points, double spacingM,
                                         World& world);

/// A part of a job's progress, between two fractions of the whole.
struct ProgressSpan {
    Progress& progress;
    double fromShare = 0;
    double toShare = 1;

    /// Throws Cancelled.
    void report(const char* stage, size_t done, size_t count) const {
        progress.report(stage, std::lerp(fromShare, toShare, static_cast<double>(done) / static_cast<double>(count)));
    }
};

/// Reads the heights of a grid's cells, and adds them to the tally. `middleOf` gives a cell's centre in SitePlan
/// coordinates, or nothing for a cell to skip, whose height is then NaN. Throws InputError or Cancelled.
std::vector<double> cellHeightsM(const SiteGrid& grid, size_t cells,
                                 const std::function<std::optional<glm::dvec2>(size_t)>& middleOf, World& world,
                                 const ProgressSpan& progress, SourceTally& tally);

}  // namespace geodrape::analysis
