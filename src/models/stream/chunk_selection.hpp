#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <vector>

#include "models/stream/chunk_projection.hpp"
#include "models/stream/chunk_stream.hpp"

namespace geodrape::models {

/// A ChunkStream's state for one LOD node. A node has children only while it is loaded.
struct StreamNode : std::enable_shared_from_this<StreamNode> {
    ProjectedNode shape;
    /// The number of points or triangles: the larger of the estimate and the loaded count, so that selection does not
    /// depend on history.
    uint64_t weight = 0;
    size_t bytes = 0;

    std::shared_ptr<const Chunk> chunk;
    geo::OrientedBox chunkBox;
    std::vector<std::shared_ptr<StreamNode>> children;

    bool requested = false;
    uint64_t lastWantedFrame = 0;
    /// Why the last load failed. Empty if it did not.
    std::string problem;
    /// The number of loads that have failed in a row.
    int failures = 0;
    std::chrono::steady_clock::time_point retryTime;
};

/// The result of LOD selection: the nodes that a view needs, as far as the loaded nodes reveal them.
struct ChunkSelection {
    struct Visible {
        StreamNode* node = nullptr;
        size_t parent = 0;
        double screenSpaceErrorPx = 0;
        /// Whether its children are drawn in its place. The visible children are the `childCount` entries of `visible`
        /// from `firstChild`.
        bool split = false;
        size_t firstChild = 0;
        size_t childCount = 0;
        /// An upper bound on the points or triangles drawn by its descendants, whichever of them have loaded.
        uint64_t childWeight = 0;
    };

    /// The nodes in view: the top node first, then in order of priority.
    std::vector<Visible> visible;
    /// Siblings of visible nodes that are out of view, prefetched as memory allows so that turning never loses detail.
    std::vector<StreamNode*> spare;
};

/// LOD selection: refines the node with the largest screen-space error until none exceeds the limit or a budget is
/// reached. `top` is a virtual parent of the tree's roots, which are selected whatever the budgets.
ChunkSelection selectChunks(StreamNode& top, const geo::View& view, const glm::dmat4& toEarth,
                            const StreamLimits& limits);

}  // namespace geodrape::models
