#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "terrain/fusion/height_reader.hpp"
#include "terrain/terrain.hpp"
#include "tiles/map_sources.hpp"

namespace geodrape::terrain {

/// Runs on a worker, and again each time that missing tiles arrive. It should return early once
/// HeightReader::mustWait() is true.
template <class Result>
using HeightWork = std::function<Result(HeightReader&)>;

/// A handle to asynchronous work that needs heights, as HeightJobRunner sees it. Destroying it cancels the work.
class HeightJob {
public:
    /// Whether the final result has been taken.
    bool isFinished() const;

protected:
    explicit HeightJob(HeightWork<void> work);
    /// Whether the work has given a result since the last call. If so, no worker is running it.
    bool takeHasResult();

private:
    friend class HeightJobRunner;
    struct State;
    std::shared_ptr<State> state_;
};

/// A HeightJob whose work returns a Result.
template <class Result>
class HeightJobFor : public HeightJob {
public:
    struct Outcome {
        /// Empty if the work threw.
        std::optional<Result> value;
    };

    explicit HeightJobFor(HeightWork<Result> work) : HeightJobFor(std::move(work), std::make_shared<Outcome>()) {}

    /// Takes the latest outcome, if there is one. While a source is failing, a result is made without it, and another
    /// follows when its tiles arrive.
    std::optional<Outcome> take() {
        if (!takeHasResult()) return std::nullopt;
        return std::exchange(*latest_, Outcome());
    }

private:
    HeightJobFor(HeightWork<Result> work, const std::shared_ptr<Outcome>& latest)
        : HeightJob([compute = std::move(work), latest](HeightReader& reader) {
              Result result = compute(reader);
              if (!reader.mustWait()) latest->value.emplace(std::move(result));
          }),
          latest_(latest) {}

    /// Shared with the worker, which may outlive the job.
    std::shared_ptr<Outcome> latest_;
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
    /// Whether the job should run again. It also pins those of its missing tiles that have arrived.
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
