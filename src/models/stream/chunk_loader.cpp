#include "models/stream/chunk_loader.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

namespace geodrape::models {

struct ChunkLoader::Shared {
    std::shared_ptr<const ChunkTree> tree;
    std::shared_ptr<const Projection> projection;

    std::mutex mutex;
    /// The most needed last.
    std::vector<ChunkRequest> waiting;
    std::vector<ChunkArrival> arrived;
    size_t jobsNotStarted = 0;

    /// Held while `wake` runs, so that no call is under way once the loader is destroyed.
    std::mutex wakeMutex;
    Wake wake;

    void wakeFrameLoop() {
        const std::scoped_lock lock(wakeMutex);
        if (wake) wake();
    }

    ChunkArrival load(const ChunkRequest& request) const {
        ChunkArrival arrival{.target = request.target};
        try {
            LoadedNode loaded = request.node ? tree->load(*request.node) : LoadedNode{.children = tree->roots()};
            arrival.content = projectChunk(std::move(loaded.chunk), *projection, tree->axisScale(), request.toEarth);
            for (const TreeNode& child : loaded.children) {
                arrival.children.push_back(projectNode(child, *projection, tree->axisScale()));
            }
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
        lock.unlock();
        ChunkArrival arrival = load(request);
        lock.lock();
        arrived.push_back(std::move(arrival));
        lock.unlock();
        wakeFrameLoop();
    }
};

struct ChunkLoader::Alarm {
    Alarm(std::chrono::steady_clock::time_point when, Shared& shared)
        : time(when), thread([when, &shared](const std::stop_token& stop) {
              std::mutex mutex;
              std::unique_lock lock(mutex);
              std::condition_variable_any().wait_until(lock, stop, when, [] { return false; });
              if (!stop.stop_requested()) shared.wakeFrameLoop();
          }) {}

    std::chrono::steady_clock::time_point time;
    std::jthread thread;
};

ChunkLoader::ChunkLoader(std::shared_ptr<const ChunkTree> tree, std::shared_ptr<const Projection> projection,
                         JobPool& jobs, Wake wake)
    : shared_(std::make_shared<Shared>()), jobs_(jobs) {
    shared_->tree = std::move(tree);
    shared_->projection = std::move(projection);
    shared_->wake = std::move(wake);
}

ChunkLoader::~ChunkLoader() {
    const std::scoped_lock lock(shared_->mutex, shared_->wakeMutex);
    shared_->waiting.clear();
    shared_->wake = nullptr;
}

std::vector<ChunkRequest> ChunkLoader::withdraw() {
    const std::scoped_lock lock(shared_->mutex);
    return std::exchange(shared_->waiting, {});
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

void ChunkLoader::wakeAt(std::chrono::steady_clock::time_point time) {
    if (!alarm_ || alarm_->time != time) alarm_ = std::make_unique<Alarm>(time, *shared_);
}

}  // namespace geodrape::models
