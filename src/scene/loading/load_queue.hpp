#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "scene/loading/load_task.hpp"

namespace geodrape::scene {

/// Identifies a load in its queue. No load has the id 0.
using LoadId = uint64_t;

/// A load that is in progress. Cancelling its `progress` cancels the load.
struct LoadStatus {
    std::string name;
    std::shared_ptr<Progress> progress;
};

/// The background loads. Each has a thread of its own, and hands its results to the main thread in update(). The queue
/// knows nothing of what they load.
class LoadQueue {
public:
    LoadQueue(Notices& notices, Wake wake) : notices_(notices), wake_(std::move(wake)) {}
    ~LoadQueue() { shutDown(); }
    LoadQueue(const LoadQueue&) = delete;
    LoadQueue& operator=(const LoadQueue&) = delete;

    LoadId start(std::string name, LoadTask::Work work, LoadPolicy policy = {});
    /// Runs the steps (callbacks) that the loads have posted, the oldest load first, and drops the loads that have
    /// ended.
    void update();
    /// See LoadTask::abandon().
    void abandonAll();
    /// Cancels all loads, and waits for their threads.
    void shutDown();

    /// The loads to show and to wait for, which leaves out those that are cancelled or unattended (see
    /// LoadTask::leaveUnattended()).
    std::vector<LoadStatus> running() const;
    /// Whether one of the running() loads has no time limit.
    bool isRunningWithoutTimeLimit() const;
    /// Whether this load may still run a step.
    bool isActive(LoadId load) const;

private:
    Notices& notices_;
    Wake wake_;
    std::map<LoadId, LoadTask> tasks_;
    LoadId lastId_ = 0;
};

/// The name of a load of `count` inputs, such as "a.las and 2 more".
std::string nameForMany(const std::string& first, size_t count);

}  // namespace geodrape::scene
