#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/jobs.hpp"
#include "base/timer.hpp"
#include "models/stream/chunk_projection.hpp"

namespace geodrape::models {

struct StreamNode;

/// A request to load one LOD node.
struct ChunkRequest {
    /// The node that the result is for. The loader only passes it back.
    std::weak_ptr<StreamNode> target;
    /// The node to load. If empty, the result has no chunk, and has the tree's roots as its children.
    std::optional<TreeNode> node;
    glm::dmat4 toEarth{1};
};

/// The result of a ChunkRequest.
struct ChunkArrival {
    std::weak_ptr<StreamNode> target;
    ProjectedChunk content;
    std::vector<ProjectedNode> children;
    /// Why the node could not be read. Empty on success.
    std::string problem;
    /// Whether the load was cancelled. It then has neither content nor a problem.
    bool cancelled = false;
};

/// Loads and projects LOD nodes on a job pool. A job picks its node only when it starts, so no stale request is loaded.
class ChunkLoader {
public:
    ChunkLoader(std::shared_ptr<const ChunkTree> tree, std::shared_ptr<const Projection> projection, JobPool& jobs,
                Wake wake);
    /// Cancels the running loads, and does not wait for them.
    ~ChunkLoader();
    ChunkLoader(const ChunkLoader&) = delete;
    ChunkLoader& operator=(const ChunkLoader&) = delete;

    /// Takes back the requests that have not started.
    std::vector<ChunkRequest> withdraw();
    /// Cancels the running loads whose nodes are gone or no longer wanted. Each still arrives: cancelled if it was
    /// waiting for a server, and else complete.
    void cancelUnless(const std::function<bool(const StreamNode&)>& isWanted);
    /// Queues requests, most urgent first. Only a few are started: call withdraw() and request() again when some have
    /// arrived.
    void request(std::vector<ChunkRequest> requests);
    /// Takes the results that have arrived since the last call.
    std::vector<ChunkArrival> collect();
    /// Wakes the frame loop once more at this time, in place of any time set before.
    void wakeAt(std::chrono::steady_clock::time_point time) { timer_.set(time); }

private:
    struct Shared;
    std::shared_ptr<Shared> shared_;
    JobPool& jobs_;
    /// Declared after `shared_`, which its callback uses.
    Timer timer_;
};

}  // namespace geodrape::models
