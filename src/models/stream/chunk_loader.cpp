#include "models/stream/chunk_loader.hpp"

#include <algorithm>
#include <list>
#include <mutex>
#include <stop_token>
#include <utility>

#include "base/error.hpp"
#include "base/guarded_wake.hpp"

namespace geodrape::models {

/// Shared with the jobs, which may outlive the loader.
struct ChunkLoader::Shared {
    struct RunningLoad {
        std::weak_ptr<StreamNode> target;
        std::stop_source stop;
    };

    explicit Shared(Wake frameLoop) : wake(std::move(frameLoop)) {}

    std::shared_ptr<const ChunkTree> tree;
    std::shared_ptr<const Projection> projection;
    GuardedWake wake;

    std::mutex mutex;
    /// The most needed last.
    std::vector<ChunkRequest> waiting;
    std::list<RunningLoad> running;
    std::vector<ChunkArrival> arrived;
    size_t jobsNotStarted = 0;

    ChunkArrival load(const ChunkRequest& request, const std::stop_token& stop) const {
        ChunkArrival arrival{.target = request.target};
        try {
            LoadedNode loaded =
                request.node ? tree->loadUnlessStopped(*request.node, stop) : LoadedNode{.children = tree->roots()};
            arrival.content = projectChunk(std::move(loaded.chunk), *projection, tree->axisScale(), request.toEarth);
            for (const TreeNode& child : loaded.children) {
                arrival.children.push_back(projectNode(child, *projection, tree->axisScale()));
            }
        } catch (const Cancelled&) {
            arrival.cancelled = true;
        } catch (const std::exception& error) {
            arrival.problem = *error.what() != '\0' ? error.what() : "a part cannot be read";
        }
        return arrival;
    }

    void loadMostNeeded() {
        std::unique_lock lock(mutex);
        --jobsNotStarted;
        if (waiting.empty()) return;
        const ChunkRequest request = std::move(waiting.back());
        waiting.pop_back();
        const auto entry = running.insert(running.end(), {request.target, std::stop_source()});
        const std::stop_token stop = entry->stop.get_token();
        lock.unlock();
        ChunkArrival arrival = load(request, stop);
        lock.lock();
        running.erase(entry);
        arrived.push_back(std::move(arrival));
        lock.unlock();
        wake();
    }
};

ChunkLoader::ChunkLoader(std::shared_ptr<const ChunkTree> tree, std::shared_ptr<const Projection> projection,
                         JobPool& jobs, Wake wake)
    : shared_(std::make_shared<Shared>(std::move(wake))), jobs_(jobs), timer_([this] { shared_->wake(); }) {
    shared_->tree = std::move(tree);
    shared_->projection = std::move(projection);
}

ChunkLoader::~ChunkLoader() {
    shared_->wake.disconnect();
    const std::scoped_lock lock(shared_->mutex);
    shared_->waiting.clear();
    for (Shared::RunningLoad& load : shared_->running) load.stop.request_stop();
}

std::vector<ChunkRequest> ChunkLoader::withdraw() {
    const std::scoped_lock lock(shared_->mutex);
    return std::exchange(shared_->waiting, {});
}

void ChunkLoader::cancelUnless(const std::function<bool(const StreamNode&)>& isWanted) {
    const std::scoped_lock lock(shared_->mutex);
    for (Shared::RunningLoad& load : shared_->running) {
        const std::shared_ptr<StreamNode> node = load.target.lock();
        if (!node || !isWanted(*node)) load.stop.request_stop();
    }
}

void ChunkLoader::request(std::vector<ChunkRequest> requests) {
    // Enough to keep the workers busy for a frame, and too few to hold up the pool's other users.
    const size_t wantedJobs = std::min<size_t>(requests.size(), std::max(8U, 4 * jobs_.threadCount()));
    std::ranges::reverse(requests);
    size_t newJobs = 0;
    {
        const std::scoped_lock lock(shared_->mutex);
        shared_->waiting = std::move(requests);
        newJobs = wantedJobs - std::min(wantedJobs, shared_->jobsNotStarted);
        shared_->jobsNotStarted += newJobs;
    }
    for (size_t i = 0; i < newJobs; ++i) {
        jobs_.submit([weak = std::weak_ptr(shared_)] {
            if (const auto shared = weak.lock()) shared->loadMostNeeded();
        });
    }
}

std::vector<ChunkArrival> ChunkLoader::collect() {
    const std::scoped_lock lock(shared_->mutex);
    return std::exchange(shared_->arrived, {});
}

}  // namespace geodrape::models
