#include "scene/loading/load_queue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

namespace geodrape::scene {

// NOLINTNEXTLINE(performance-unnecessary-value-param): the check does not see the moves through try_emplace.
LoadId LoadQueue::start(std::string name, LoadTask::Work work, LoadPolicy policy) {
    tasks_.try_emplace(++lastId_, std::move(name), std::move(work), std::move(policy), notices_, wake_);
    return lastId_;
}

void LoadQueue::update() {
    for (auto entry = tasks_.begin(); entry != tasks_.end();) {
        // Read first, so that no step can be posted after the last ones are taken.
        const bool hasEnded = entry->second.hasEnded();
        entry->second.runSteps();
        entry = hasEnded ? tasks_.erase(entry) : std::next(entry);
    }
}

void LoadQueue::abandonAll() {
    for (auto& [id, task] : tasks_) task.abandon();
}

void LoadQueue::shutDown() {
    abandonAll();
    tasks_.clear();
}

std::vector<LoadStatus> LoadQueue::running() const {
    std::vector<LoadStatus> all;
    for (const auto& [id, task] : tasks_) {
        if (task.isAttended()) all.push_back({task.name(), task.progress()});
    }
    return all;
}

bool LoadQueue::isRunningWithoutTimeLimit() const {
    return std::ranges::any_of(
        tasks_, [](const auto& entry) { return entry.second.isAttended() && !entry.second.hasTimeLimit(); });
}

bool LoadQueue::isActive(LoadId load) const {
    const auto found = tasks_.find(load);
    return found != tasks_.end() && !found->second.isAbandoned();
}

std::string nameForMany(const std::string& first, size_t count) {
    return count == 1 ? first : fmt::format("{} and {} more", first, count - 1);
}

}  // namespace geodrape::scene
