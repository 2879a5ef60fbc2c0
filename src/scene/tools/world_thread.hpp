#pragma once

#include <future>

#include "analysis/surfaces/placed_model.hpp"
#include "base/progress.hpp"
#include "scene/scene.hpp"
#include "scene/services.hpp"

namespace geodrape::analysis {
class World;
}  // namespace geodrape::analysis

namespace geodrape::scene {

/// The visible terrain, meshes and clouds, as the input of analysis queries.
analysis::WorldState worldOf(const Scene& scene);

/// Runs analysis jobs on a thread of its own, one at a time, so that the window never waits for data.
class WorldThread {
public:
    /// A job's completion callback, which finish() runs on the main thread.
    using Completion = std::function<void()>;
    using Job = std::function<Completion(analysis::World&, Progress&)>;

    explicit WorldThread(Services& services);
    ~WorldThread();
    WorldThread(const WorldThread&) = delete;
    WorldThread& operator=(const WorldThread&) = delete;

    /// Must not be called while busy().
    void start(analysis::WorldState state, Job job);
    /// Cancels the job. Its completion will not run.
    void cancel() { progress_.cancel(); }
    /// Frees what earlier jobs have loaded, unless a job is running.
    void dropCaches();
    /// Runs the completion of a job that is done. If the job failed, returns the error message instead.
    std::optional<std::string> finish();

    /// True from start() until finish() has found the job done.
    bool busy() const { return running_.valid(); }
    const Progress& progress() const { return progress_; }

private:
    Wake wake_;
    Progress progress_;
    std::unique_ptr<analysis::World> world_;
    bool holdsData_ = false;
    std::future<Completion> running_;
    JobPool thread_{1};
};

}  // namespace geodrape::scene
