#include "terrain/fusion/height_jobs.hpp"

#include <algorithm>

#include "terrain/fusion/height_reader.hpp"

namespace geodrape {
namespace {

/// Enough to keep the workers busy from one frame to the next.
constexpr size_t runningPerCore = 8;
/// Each job that waits holds a tile or two in memory.
constexpr size_t bytesPerWaitingJob = 128 << 10;
constexpr size_t tileBacklog = 8;

}  // namespace

/// While `running` is set, only the worker may touch the other members.
struct HeightJob::State {
    HeightWork work;
    std::atomic<bool> running = false;
    bool tried = false;
    /// Whether the last try gave a result.
    bool answered = false;
    std::optional<std::any> result;
    std::vector<HeightReader::Lack> lacks;
    std::vector<SharedTile> held;
};

HeightJob::HeightJob(HeightWork work) : state_(std::make_shared<State>()) {
    state_->work = std::move(work);
}

std::optional<std::any> HeightJob::take() {
    return state_->running ? std::nullopt : std::exchange(state_->result, std::nullopt);
}

bool HeightJob::isOver() const {
    return !state_->running && state_->answered && state_->lacks.empty() && !state_->result;
}

struct HeightJobs::Feed {
    Feed(std::shared_ptr<const HeightSource> of, const FeedContext& context)
        : source(std::move(of)), loader(source->recipe, context, tileBacklog) {}

    std::shared_ptr<const HeightSource> source;
    TileLoader loader;
    std::shared_ptr<TileShelf> shelf = std::make_shared<TileShelf>();
    std::vector<TileId> wanted;
    /// Set while the source is failing, so that jobs do not wait for its tiles.
    bool fails = false;
};

/// Shared with the workers, which may outlive both the runner and the loop that they wake.
struct HeightJobs::Bell {
    std::mutex mutex;
    Wake wake;
    std::string problem;
};

HeightJobs::HeightJobs(FeedContext context) : context_(std::move(context)), bell_(std::make_shared<Bell>()) {
    bell_->wake = context_.wake;
}

HeightJobs::~HeightJobs() {
    const std::scoped_lock lock(bell_->mutex);
    bell_->wake = nullptr;
}

void HeightJobs::setTerrain(const Terrain& terrain) {
    std::vector<std::shared_ptr<Feed>> feeds;
    for (const TerrainInput& input : terrain.inputs) {
        const auto old =
            std::ranges::find_if(feeds_, [&](const auto& feed) { return feed && feed->source == input.source; });
        feeds.push_back(old != feeds_.end() ? std::move(*old) : std::make_shared<Feed>(input.source, context_));
    }
    feeds_ = std::move(feeds);
    terrain_ = terrain;
    const std::scoped_lock lock(bell_->mutex);
    bell_->problem.clear();
}

void HeightJobs::start(const std::shared_ptr<HeightJob::State>& job) {
    std::vector<HeightReader::Supply> supplies;
    supplies.reserve(feeds_.size());
    for (const auto& feed : feeds_) supplies.push_back({feed->shelf, !feed->fails});
    job->tried = true;
    job->running = true;
    context_.jobs.submit(
        [weak = std::weak_ptr(job), bell = bell_, reader = HeightReader(terrain_, std::move(supplies))]() mutable {
            const std::shared_ptr<HeightJob::State> state = weak.lock();
            if (!state) return;
            std::any product;
            std::string problem;
            try {
                product = state->work(reader);
            } catch (const std::exception& error) {
                problem = error.what();
            }
            state->answered = !reader.mustWait();
            state->lacks = reader.lacks();
            state->held = state->answered ? std::vector<SharedTile>() : reader.takeUsed();
            if (state->answered) state->result = std::move(product);
            const std::scoped_lock lock(bell->mutex);
            if (!problem.empty()) bell->problem = problem;
            state->running = false;
            if (bell->wake) bell->wake();
        });
}

void HeightJobs::pickUpTiles() {
    for (const auto& feed : feeds_) {
        bool anyCame = false;
        while (std::optional<LoadedTile> loaded = feed->loader.take()) {
            HeightTile heights =
                loaded->product.has_value() ? std::any_cast<HeightTile>(std::move(loaded->product)) : HeightTile();
            feed->shelf->put(loaded->tile, std::make_shared<HeightTile>(std::move(heights)));
            std::erase(feed->wanted, loaded->tile);
            anyCame = true;
        }
        const FeedStatus status = feed->loader.status();
        // One bad tile must not make the jobs give up on those that are on their way.
        feed->fails = !status.problem.empty() && !anyCame && (!status.busy || status.silent);
    }
}

bool HeightJobs::isDue(HeightJob::State& job) const {
    if (!job.tried) return true;
    size_t came = 0;
    size_t awaited = 0;
    for (const auto& [input, tile] : job.lacks) {
        if (SharedTile heights = feeds_[input]->shelf->find(tile)) {
            ++came;
            if (std::ranges::count(job.held, heights) == 0) job.held.push_back(std::move(heights));
        } else if (!feeds_[input]->fails) {
            ++awaited;
        }
    }
    return awaited == 0 && (came > 0 || !job.answered);
}

HeightStatus HeightJobs::advance(std::span<HeightJob* const> jobs, size_t maxTileBytes) {
    pickUpTiles();
    const size_t mostRunning = runningPerCore * coreCount();
    const size_t mostWaiting = std::clamp<size_t>(maxTileBytes / bytesPerWaitingJob, 4, 96);
    const auto isRunning = [](const HeightJob* job) { return job->state_->running.load(); };
    size_t running = std::ranges::count_if(jobs, isRunning);
    size_t waiting = 0;
    HeightStatus status;
    std::vector<std::vector<TileId>> wishes(feeds_.size());
    for (HeightJob* handle : jobs) {
        HeightJob::State& job = *handle->state_;
        if (job.running) {
            status.busy = true;
            ++waiting;
            continue;
        }
        status.busy |= !job.answered || job.result;
        if (!job.answered && ++waiting > mostWaiting) {
            job.held.clear();
            continue;
        }
        for (const auto& [input, tile] : job.lacks) {
            const bool isNew = std::ranges::count(wishes[input], tile) == 0;
            if (isNew && !feeds_[input]->shelf->find(tile)) wishes[input].push_back(tile);
        }
        if (!isDue(job)) continue;
        status.busy = true;
        if (running++ < mostRunning) start(handle->state_);
    }

    for (size_t i = 0; i < feeds_.size(); ++i) {
        Feed& feed = *feeds_[i];
        // A job that is being tried again may yet want a download that is under way.
        for (const TileId tile : feed.wanted) {
            if (running > 0 && std::ranges::count(wishes[i], tile) == 0) wishes[i].push_back(tile);
        }
        if (wishes[i] != feed.wanted) feed.loader.want(feed.wanted = std::move(wishes[i]));
        const FeedStatus loading = feed.loader.status();
        status.busy |= loading.busy;
        if (!loading.problem.empty()) status.problems.push_back(loading.problem);
        status.tileBytes += feed.shelf->bytes();
    }
    // Each cache is trimmed by the same fraction.
    const double kept = std::min(static_cast<double>(maxTileBytes) / static_cast<double>(status.tileBytes + 1), 1.0);
    for (const auto& feed : feeds_)
        feed->shelf->trimTo(static_cast<size_t>(static_cast<double>(feed->shelf->bytes()) * kept));
    const std::scoped_lock lock(bell_->mutex);
    if (!bell_->problem.empty()) status.problems.push_back(bell_->problem);
    return status;
}

}  // namespace geodrape
