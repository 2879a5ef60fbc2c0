#pragma once

#include <deque>
#include <mutex>
#include <thread>

#include "scene/loading/loader.hpp"

namespace geodrape::scene {

/// One loading job: its thread, and the steps that it has posted for the main thread to run.
struct Loader::Task {
    /// What a task that opens files has done to the scene.
    struct Files {
        std::vector<LayerId> layers;
        /// The camera and the globe's visibility before the current preview, to restore if the load fails.
        geo::Camera cameraBefore;
        bool globeBefore = true;
        /// Where this task last put the camera. If the user has moved it since, the task leaves it alone.
        std::optional<geo::Camera> framed;
    };

    std::string name;
    std::shared_ptr<Progress> progress = std::make_shared<Progress>();
    Wake wake;

    // Main thread only.
    Files files;
    /// The layer of a task that opens a source.
    std::optional<LayerId> source;
    /// Its source is a local vector file that is read whole. Loader::wait() waits for it without a time limit, as for a
    /// cloud.
    bool isFile = false;
    /// It is retrying an unreachable server, or was cancelled. Loader::wait() and Loader::running() ignore it.
    bool unattended = false;
    /// Its effects were rolled back, and its remaining steps are dropped.
    bool undone = false;
    /// The project's files that it has yet to open.
    std::deque<LayerId> awaited;
    /// See Loader::restore().
    bool keepsMissing = false;
    /// Whether this is the task of Loader::updateSite().
    bool fitsSite = false;
    /// Set by the thread as its last act.
    std::atomic<bool> ended = false;

    std::mutex mutex;
    std::vector<std::function<void()>> posted;
    std::jthread thread;

    /// Cancels the task: none of its steps will run, and nothing waits for it.
    void abandon() {
        progress->cancel();
        thread.request_stop();
        undone = unattended = true;
    }

    /// Has the main thread run a step, unless the task is cancelled first.
    void post(std::function<void()> step) {
        {
            const std::scoped_lock lock(mutex);
            posted.push_back(std::move(step));
        }
        wake();
    }
};

}  // namespace geodrape::scene
