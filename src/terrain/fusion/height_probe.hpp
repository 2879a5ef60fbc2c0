#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/progress.hpp"
#include "base/wake_signal.hpp"
#include "terrain/fusion/height_jobs.hpp"
#include "terrain/hole_bridging.hpp"

namespace geodrape::terrain {

/// Reads heights with blocking calls, for a query, an analysis or a build. It must not be used on a pool worker.
class HeightProbe {
public:
    HeightProbe(const Terrain& terrain, JobPool& workers, net::Network& network, const Progress& progress);

    /// Sources that remain keep their cached tiles. Clears problems().
    void setTerrain(const Terrain& terrain);
    const Terrain& terrain() const { return jobs_.terrain(); }

    /// Runs each piece of work on the workers, and returns their results in order. The result is empty for work that
    /// threw, and problems() has the cause. Throws Cancelled.
    template <class Result>
    std::vector<std::optional<Result>> run(std::vector<HeightWork<Result>> works) {
        std::vector<HeightJobFor<Result>> jobs;
        jobs.reserve(works.size());
        for (HeightWork<Result>& work : works) jobs.emplace_back(std::move(work));
        std::vector<std::optional<Result>> results(jobs.size());
        std::vector<HeightJob*> unfinished;
        do {
            unfinished.clear();
            for (size_t i = 0; i < jobs.size(); ++i) {
                if (auto outcome = jobs[i].take()) results[i] = std::move(outcome->value);
                if (!jobs[i].isFinished()) unfinished.push_back(&jobs[i]);
            }
        } while (advanceAndWait(unfinished));
        return results;
    }

    /// The heights at any places, blended from all sources and read from pixels about `spacingM` wide; 0 asks for the
    /// finest. NaN for no data.
    std::vector<double> heightsM(std::span<const geo::Geodetic> places, double spacingM = 0);
    /// As heightsM(), but from one of the terrain's inputs alone, with no blending and without the user's
    /// reshaping of the ground (Terrain::edits).
    std::vector<LayerHeight> exactHeights(size_t input, std::span<const geo::Geodetic> places, double spacingM);
    /// Limits the decoded tiles that stay in memory between reads.
    void setCacheBytes(size_t bytes) { cacheBytes_ = bytes; }
    /// Messages for the user about the sources that failed, and are missing from the results so far.
    const std::vector<std::string>& problems() const { return problems_; }

private:
    /// Starts the jobs that can run and waits for news of them. Returns false once no more results are expected.
    bool advanceAndWait(std::span<HeightJob* const> unfinished);
    /// Calls `read` on the workers for groups of nearby places, whose extent follows from `pixelM`, which gives the
    /// pixel size at a place.
    template <class Height, class PixelM, class Read>
    std::vector<Height> readInGroups(std::span<const geo::Geodetic> places, const PixelM& pixelM, const Read& read);

    const Progress& progress_;
    WakeSignal signal_;
    HeightJobRunner jobs_;
    size_t cacheBytes_ = 64 << 20;
    std::vector<std::string> problems_;
};

}  // namespace geodrape::terrain
