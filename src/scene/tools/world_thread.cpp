#include "scene/tools/world_thread.hpp"

#include <utility>

#include "analysis/world.hpp"
#include "base/run_async.hpp"
#include "scene/streaming/memory_plan.hpp"

namespace geodrape::scene {

analysis::WorldState worldOf(const Scene& scene) {
    analysis::WorldState state{scene.appearance.globe ? scene.terrain() : terrain::Terrain()};
    for (const FileLayer& file : scene.files) {
        if (file.visible && !file.isPreview)
            state.models.push_back(
                analysis::PlacedModel::of(file.model, file.style.hiddenClasses, file.style.showWithheld));
    }
    state.cacheBytes = toolCacheBytes(static_cast<size_t>(scene.settings.cache.memoryMb) << 20U);
    return state;
}

WorldThread::WorldThread(Services& services)
    : wake_(services.wake()), world_(std::make_unique<analysis::World>(services.jobs, services.network, progress_)) {}

WorldThread::~WorldThread() {
    cancel();
}

void WorldThread::start(analysis::WorldState state, Job job) {
    holdsData_ = true;
    progress_.reset();
    progress_.report("Reading", 0);
    running_ = runAsync(thread_, wake_, [this, state = std::move(state), job = std::move(job)] {
        world_->set(state);
        return job(*world_, progress_);
    });
}

void WorldThread::dropCaches() {
    if (!busy() && std::exchange(holdsData_, false)) world_->set({});
}

std::optional<std::string> WorldThread::finish() {
    if (!isReady(running_)) return std::nullopt;
    try {
        const Completion completion = running_.get();
        if (!progress_.cancelled()) completion();
    } catch (const std::exception& error) {
        if (!progress_.cancelled()) return error.what();
    }
    return std::nullopt;
}

}  // namespace geodrape::scene
