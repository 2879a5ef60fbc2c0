#pragma once

#include "base/progress.hpp"
#include "base/wake_signal.hpp"
#include "terrain/fusion/height_jobs.hpp"
#include "terrain/hole_bridging.hpp"

namespace geodrape {

/// Reads heights for a thread that may wait for them: a query, an analysis, a build. That thread is not a worker.
class HeightProbe {
public:
    HeightProbe(const Terrain& terrain, JobPool& workers, Network& network, const Progress& progress);

    /// Sources that stay keep their tiles. The problems are forgotten.
    void setTerrain(const Terrain& terrain);
    const Terrain& terrain() const { return jobs_.terrain(); }

    /// Runs all on the workers. Throws Cancelled.
    std::vector<std::any> run(std::vector<HeightWork> works);
    /// For places anywhere, from pixels about `spacingM` wide, or with 0 the finest. NaN where there is no data.
    std::vector<double> heightsM(std::span<const Geodetic> places, double spacingM = 0);
    /// Likewise from one of the terrain's inputs alone, with no feather and no edits.
    std::vector<LayerHeight> exactHeights(size_t input, std::span<const Geodetic> places, double spacingM);
    /// Limits the decoded tiles that stay in memory between reads.
    void setCacheBytes(size_t bytes) { cacheBytes_ = bytes; }
    /// Sentences on the sources that answers so far had to do without.
    const std::vector<std::string>& problems() const { return problems_; }

private:
    /// Calls `read` on the workers for groups of nearby places, whose size follows from `pixelM` of a place.
    template <class Height, class PixelM, class Read>
    std::vector<Height> readInGroups(std::span<const Geodetic> places, const PixelM& pixelM, const Read& read);

    const Progress& progress_;
    WakeSignal signal_;
    HeightJobs jobs_;
    size_t cacheBytes_ = 64 << 20;
    std::vector<std::string> problems_;
};

}  // namespace geodrape
