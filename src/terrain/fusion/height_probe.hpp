#pragma once

#include "base/progress.hpp"
#include "base/wake_signal.hpp"
#include "terrain/fusion/height_jobs.hpp"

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
    /// Sentences on the sources that answers so far had to do without.
    const std::vector<std::string>& problems() const { return problems_; }

private:
    const Progress& progress_;
    WakeSignal signal_;
    HeightJobs jobs_;
    std::vector<std::string> problems_;
};

}  // namespace geodrape
