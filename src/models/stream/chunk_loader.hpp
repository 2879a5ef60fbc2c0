#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <vector>

#include "base/jobs.hpp"
#include "models/stream/chunk_projection.hpp"

namespace geodrape {

struct StreamNode;

struct ChunkRequest {
    /// The loader only hands it back.
    std::weak_ptr<StreamNode> target;
    /// With none, the answer has no chunk, and the tree's roots as its children.
    std::optional<TreeNode> node;
    glm::dmat4 toEarth{1};
};

struct ChunkArrival {
    std::weak_ptr<StreamNode> target;
    ProjectedChunk content;
    std::vector<ProjectedNode> children;
    /// Why the node could not be read. Empty if it was.
    std::string problem;
};

/// Loads and projects nodes on a pool. A job chooses its node only when it starts, so no stale request is ever loaded.
class ChunkLoader {
public:
    ChunkLoader(std::shared_ptr<const ChunkTree> tree, std::shared_ptr<const Projection> projection, JobPool& jobs,
                Wake wake);
    /// Does not wait for running loads. They finish unheard.
    ~ChunkLoader();
    ChunkLoader(const ChunkLoader&) = delete;
    ChunkLoader& operator=(const ChunkLoader&) = delete;

    /// Takes back the requests that have not started.
    std::vector<ChunkRequest> withdraw();
    /// Most needed first. It starts only a few: call it again, after withdraw(), when some have arrived.
    void request(std::vector<ChunkRequest> requests);
    std::vector<ChunkArrival> collect();
    /// Wakes the frame loop once more at this time, in place of any time set before.
    void wakeAt(std::chrono::steady_clock::time_point time);

private:
    struct Shared;
    struct Alarm;
    std::shared_ptr<Shared> shared_;
    std::unique_ptr<Alarm> alarm_;
    JobPool& jobs_;
};

}  // namespace geodrape
