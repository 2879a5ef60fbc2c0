#pragma once

#include <deque>
#include <mutex>
#include <thread>

#include "scene/loading/loader.hpp"

namespace geodrape {

/// One of the loader's threads, and the steps that it has left for the main thread.
struct Loader::Task {
    /// What a task that opens files has done to the scene.
    struct Files {
        std::vector<LayerId> layers;
        /// The scene before the preview that shows now.
        Camera cameraBefore;
        bool globeBefore = true;
        /// Where this task last put the camera. Once the user has moved on, it is left alone.
        std::optional<Camera> framed;
    };

    std::string name;
    std::shared_ptr<Progress> progress = std::make_shared<Progress>();
    Wake wake;

    // Main thread only.
    Files files;
    /// The layer of a task that opens a source.
    std::optional<LayerId> source;
    /// Its source is a file that is read whole, and is waited for as a scan is.
    bool isFile = false;
    /// It is waiting for a server to come back, or it was cancelled: nobody waits for it.
    bool unattended = false;
    bool undone = false;
    /// The project's files that it has yet to open.
    std::deque<LayerId> awaited;
    /// See Loader::restore().
    bool keepsMissing = false;
    /// See Loader::updateSite().
    bool fitsSite = false;
    /// Set by the thread as its last act.
    std::atomic<bool> ended = false;

    std::mutex mutex;
    std::vector<std::function<void()>> posted;
    std::jthread thread;

    /// None of its steps will run, and nobody waits for it.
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

}  // namespace geodrape
