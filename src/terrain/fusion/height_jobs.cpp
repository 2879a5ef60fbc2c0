#include "terrain/fusion/height_jobs.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>

#include "base/guarded_wake.hpp"
#include "tiles/sources/tile_loader.hpp"

namespace geodrape::terrain {
namespace {

/// Enough to keep the workers busy from one frame to the next.
constexpr size_t runningPerCore = 8;
/// Each job that waits holds a tile or two in memory.
constexpr size_t bytesPerWaitingJob = 128 << 10;
constexpr size_t tileBacklog = 8;

}  // namespace

/// While `running` is set, only the worker may touch the other members.
struct HeightJob::State {
    HeightWork<void> work;
    std::atomic<bool> running = false;
    bool tried = false;
    /// Whether the last try gave a result.
    bool answered = false;
    /// Whether a result is waiting to be taken.
    bool hasResult = false;
    std::vector<HeightReader::MissingTile> missingTiles;
    std::vector<SharedHeightTile> pinned;
};

HeightJob::HeightJob(HeightWork<void> work) : state_(std::make_shared<State>()) {
    state_->work = std::move(work);
}

bool HeightJob::takeHasResult() {
    return !state_->running && std::exchange(state_->hasResult, false);
}

bool HeightJob::isFinished() const {
    return !state_->running && state_->answered && state_->missingTiles.empty() && !state_->hasResult;
}

struct HeightJobRunner::TileFetcher {
    TileFetcher(std::shared_ptr<const HeightSource> of, const tiles::TileSourceContext& context)
        : source(std::move(of)), loader(source->decoder, context, tileBacklog) {}

    std::shared_ptr<const HeightSource> source;
    tiles::TileLoader<HeightTile> loader;
    std::shared_ptr<HeightTileCache> cache = std::make_shared<HeightTileCache>();
    std::vector<geo::TileId> wanted;
    /// Set while the source is failing, so that jobs do not wait for its tiles.
    bool isFailing = false;
};

/// Shared with the workers, which may outlive both the runner and the loop that they wake.
struct HeightJobRunner::WorkerNotifier {
    explicit WorkerNotifier(Wake loop) : wake(std::move(loop)) {}

    GuardedWake wake;
    std::mutex mutex;
    /// What a job last threw. Guarded by `mutex`.
    std::string problem;
};

HeightJobRunner::HeightJobRunner(tiles::TileSourceContext context)
    : context_(std::move(context)), notifier_(std::make_shared<WorkerNotifier>(context_.wake)) {}

HeightJobRunner::~HeightJobRunner() {
    notifier_->wake.disconnect();
}

void HeightJobRunner::setTerrain(const Terrain& terrain) {
    std::vector<std::shared_ptr<TileFetcher>> fetchers;
    for (const TerrainInput& input : terrain.inputs) {
        const auto old = std::ranges::find_if(
            fetchers_, [&](const auto& fetcher) { return fetcher && fetcher->source == input.source; });
        fetchers.push_back(old != fetchers_.end() ? std::move(*old)
                                                  : std::make_shared<TileFetcher>(input.source, context_));
    }
    fetchers_ = std::move(fetchers);
    terrain_ = terrain;
    const std::scoped_lock lock(notifier_->mutex);
    notifier_->problem.clear();
}

void HeightJobRunner::start(const std::shared_ptr<HeightJob::State>& job) {
    std::vector<HeightReader::InputCache> inputCaches;
    inputCaches.reserve(fetchers_.size());
    for (const auto& fetcher : fetchers_) inputCaches.push_back({fetcher->cache, !fetcher->isFailing});
    job->tried = true;
    job->running = true;
    context_.jobs.submit([weak = std::weak_ptr(job), notifier = notifier_,
                          reader = HeightReader(terrain_, std::move(inputCaches))]() mutable {
        const std::shared_ptr<HeightJob::State> state = weak.lock();
        if (!state) return;
        try {
            state->work(reader);
        } catch (const std::exception& error) {
            const std::scoped_lock lock(notifier->mutex);
            notifier->problem = error.what();
        }
        state->answered = !reader.mustWait();
        state->missingTiles = reader.missingTiles();
        state->pinned = state->answered ? std::vector<SharedHeightTile>() : reader.takeUsed();
        if (state->answered) state->hasResult = true;
        state->running = false;
        notifier->wake();
    });
}

void HeightJobRunner::collectTiles() {
    for (const auto& fetcher : fetchers_) {
        bool anyCame = false;
        while (std::optional<tiles::LoadedTile<HeightTile>> loaded = fetcher->loader.take()) {
            HeightTile heights = std::move(loaded->content).value_or(HeightTile());
            fetcher->cache->put(loaded->tile, std::make_shared<HeightTile>(std::move(heights)));
            std::erase(fetcher->wanted, loaded->tile);
            anyCame = true;
        }
        const tiles::TileSourceStatus status = fetcher->loader.status();
        // One bad tile must not make the jobs give up on those that are on their way.
        fetcher->isFailing = !status.problem.empty() && !anyCame && (!status.busy || status.silent);
    }
}

bool HeightJobRunner::isDue(HeightJob::State& job) const {
    if (!job.tried) return true;
    size_t came = 0;
    size_t awaited = 0;
    for (const auto& [input, tile] : job.missingTiles) {
        if (SharedHeightTile heights = fetchers_[input]->cache->find(tile)) {
            ++came;
            if (std::ranges::count(job.pinned, heights) == 0) job.pinned.push_back(std::move(heights));
        } else if (!fetchers_[input]->isFailing) {
            ++awaited;
        }
    }
    return awaited == 0 && (came > 0 || !job.answered);
}

HeightStatus HeightJobRunner::advance(std::span<HeightJob* const> jobs, size_t maxTileBytes) {
    collectTiles();
    const size_t maxRunning = runningPerCore * coreCount();
    const size_t maxWaiting = std::clamp<size_t>(maxTileBytes / bytesPerWaitingJob, 4, 96);
    const auto isRunning = [](const HeightJob* job) { return job->state_->running.load(); };
    size_t running = std::ranges::count_if(jobs, isRunning);
    size_t waiting = 0;
    HeightStatus status;
    std::vector<std::vector<geo::TileId>> requests(fetchers_.size());
    for (HeightJob* handle : jobs) {
        HeightJob::State& job = *handle->state_;
        if (job.running) {
            status.busy = true;
            ++waiting;
            continue;
        }
        status.busy |= !job.answered || job.hasResult;
        if (!job.answered && ++waiting > maxWaiting) {
            job.pinned.clear();
            continue;
        }
        for (const auto& [input, tile] : job.missingTiles) {
            const bool isNew = std::ranges::count(requests[input], tile) == 0;
            if (isNew && !fetchers_[input]->cache->find(tile)) requests[input].push_back(tile);
        }
        if (!isDue(job)) continue;
        status.busy = true;
        if (running++ < maxRunning) start(handle->state_);
    }

    for (size_t i = 0; i < fetchers_.size(); ++i) {
        TileFetcher& fetcher = *fetchers_[i];
        // A job that is being tried again may yet want a download that is under way.
        for (const geo::TileId tile : fetcher.wanted) {
            if (running > 0 && std::ranges::count(requests[i], tile) == 0) requests[i].push_back(tile);
        }
        if (requests[i] != fetcher.wanted) fetcher.loader.want(fetcher.wanted = std::move(requests[i]));
        const tiles::TileSourceStatus loading = fetcher.loader.status();
        status.busy |= loading.busy;
        if (!loading.problem.empty()) status.problems.push_back(loading.problem);
        status.tileBytes += fetcher.cache->bytes();
    }
    // Each cache is trimmed by the same fraction.
    const double kept = std::min(static_cast<double>(maxTileBytes) / static_cast<double>(status.tileBytes + 1), 1.0);
    for (const auto& fetcher : fetchers_)
        fetcher->cache->trimTo(static_cast<size_t>(static_cast<double>(fetcher->cache->bytes()) * kept));
    const std::scoped_lock lock(notifier_->mutex);
    if (!notifier_->problem.empty()) status.problems.push_back(notifier_->problem);
    return status;
}

}  // namespace geodrape::terrain
