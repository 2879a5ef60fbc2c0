#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

#include "base/jobs.hpp"
#include "base/progress.hpp"
#include "scene/notices.hpp"

namespace geodrape::scene {

/// A change that a load has prepared on its thread, for the main thread to make.
using LoadStep = std::function<void()>;

/// How a load's failure or cancellation is handled, and how long it is waited for. The functions run on the main
/// thread, and each may be empty.
struct LoadPolicy {
    /// Rolls back the part that has failed. If it returns true, the failure is only logged, and is not shown to the
    /// user.
    std::function<bool(const std::string& problem)> onFailure;
    /// Rolls the load back after the user has cancelled it.
    std::function<void()> onCancel;
    /// Whether nothing wants the result any more. The load then ends without a message.
    std::function<bool()> isObsolete;
    /// Whether Loader::wait() gives up on the load after a while, as it must for a server.
    bool hasTimeLimit = false;
};

/// One background load: its thread, and the steps (callbacks) that it has posted for the main thread to run.
class LoadTask {
public:
    using Work = std::function<void(LoadTask&, const std::stop_token&)>;

    /// Starts the work on a new thread, which the destructor joins.
    LoadTask(std::string name, Work work, LoadPolicy policy, Notices& notices, Wake wake);

    const std::string& name() const { return name_; }
    const std::shared_ptr<Progress>& progress() const { return progress_; }

    // For the task's own thread.
    /// Has the main thread run a step, unless the task is cancelled first.
    void post(LoadStep step);
    /// Runs a part of the work. If that throws, it has the main thread handle the failure, and returns false.
    bool attempt(const std::function<void()>& part);

    // For the main thread.
    /// Handles a cancellation, or else runs the steps that have been posted.
    void runSteps();
    /// Cancels the task with no rollback: none of its steps will run, and nothing waits for it.
    void abandon();
    /// Lets the task go on, but neither shown as running nor waited for.
    void leaveUnattended() { isAttended_ = false; }
    bool isAttended() const { return isAttended_; }
    bool isAbandoned() const { return isAbandoned_; }
    bool hasTimeLimit() const { return policy_.hasTimeLimit; }
    /// Whether the thread has posted its last step.
    bool hasEnded() const { return hasEnded_; }

private:
    void handleFailure(const std::exception_ptr& failure);

    std::string name_;
    LoadPolicy policy_;
    Notices& notices_;
    Wake wake_;
    std::shared_ptr<Progress> progress_ = std::make_shared<Progress>();
    bool isAttended_ = true;
    bool isAbandoned_ = false;
    std::atomic<bool> hasEnded_ = false;
    std::mutex mutex_;
    std::vector<LoadStep> posted_;
    /// Declared last, so that it starts after the other members exist and ends before they are destroyed.
    std::jthread thread_;
};

}  // namespace geodrape::scene
