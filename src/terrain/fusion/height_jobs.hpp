#pragma once

#include <any>
#include <functional>
#include <span>

#include "terrain/terrain.hpp"
#include "tiles/map_sources.hpp"

namespace geodrape::terrain {

class HeightReader;

/// Runs on a worker, and again each time that missing tiles arrive. It should return early once
/// HeightReader::mustWait() is true.
using HeightWork = std::function<std::any(HeightReader&)>;

/// A handle to asynchronous work that needs heights. Destroying it cancels the work.
class HeightJob {
public:
    explicit HeightJob(HeightWork work);

    /// Takes the latest result, if there is one; the std::any is empty if the work threw. While a source is failing, a
    /// result is made without it, and another follows when its tiles arrive.
    std::optional<std::any> take();
    /// Whether the final result has been taken.
    bool isFinished() const;

private:
    friend class HeightJobRunner;
    struct State;
    std::shared_ptr<State> state_;
};

/// The loading state of the terrain's sources.
struct HeightStatus {
    /// Whether more results are expected soon.
    bool busy = false;
    /// Messages for the user, each with a source's name and the cause of its failure.
    std::vector<std::string> problems;
    size_t tileBytes = 0;
};

/// Runs jobs on the workers, fetches the tiles that they were missing, and runs them again. One thread drives it, and
/// it never blocks.
class HeightJobRunner {
public:
    explicit HeightJobRunner(tiles::TileSourceContext context);
    ~HeightJobRunner();
    HeightJobRunner(const HeightJobRunner&) = delete;
    HeightJobRunner& operator=(const HeightJobRunner&) = delete;

    /// Jobs that began under another terrain must not be passed again. Sources that remain keep their cached tiles.
    void setTerrain(const Terrain& terrain);
    const Terrain& terrain() const { return terrain_; }
    /// Starts the jobs that can make progress, in order of priority. Call it again after each wake-up.
    HeightStatus advance(std::span<HeightJob* const> jobs, size_t maxTileBytes);

private:
    struct TileFetcher;

    void collectTiles();
    /// Whether the job should run again. Pins those of its missing tiles that have arrived.
    bool isDue(HeightJob::State& job) const;
    void start(const std::shared_ptr<HeightJob::State>& job);

    tiles::TileSourceContext context_;
    Terrain terrain_;
    /// One for each of the terrain's inputs.
    std::vector<std::shared_ptr<TileFetcher>> fetchers_;
    struct WorkerNotifier;
    std::shared_ptr<WorkerNotifier> notifier_;
};

}  // namespace geodrape::terrain
