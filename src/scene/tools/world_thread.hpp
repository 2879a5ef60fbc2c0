#pragma once

#include <future>

#include "analysis/surfaces/placed_model.hpp"
#include "base/progress.hpp"
#include "scene/scene.hpp"
#include "scene/services.hpp"

namespace geodrape {

class World;

/// The terrain and the files that show.
WorldState worldOf(const Scene& scene);

/// Asks a World on a thread of its own, one job at a time, so that the window never waits for data.
class WorldThread {
public:
    /// What a job hands back is run by finish(), on the main thread.
    using Ending = std::function<void()>;
    using Job = std::function<Ending(World&, Progress&)>;

    explicit WorldThread(Services& services);
    ~WorldThread();
    WorldThread(const WorldThread&) = delete;
    WorldThread& operator=(const WorldThread&) = delete;

    /// Only while it is not busy.
    void start(WorldState state, Job job);
    /// The job's ending will not run.
    void cancel() { progress_.cancel(); }
    /// Frees what earlier jobs have loaded, unless it is busy.
    void dropCaches();
    /// Runs the ending of a job that is done. Returns why it failed instead, or nothing.
    std::optional<std::string> finish();

    /// From start() until finish() has found the job done.
    bool busy() const { return running_.valid(); }
    const Progress& progress() const { return progress_; }

private:
    Wake wake_;
    Progress progress_;
    std::unique_ptr<World> world_;
    bool holdsData_ = false;
    std::future<Ending> running_;
    JobPool thread_{1};
};

}  // namespace geodrape
