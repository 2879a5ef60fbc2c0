#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <vector>

#include "models/stream/chunk_projection.hpp"
#include "models/stream/chunk_stream.hpp"

namespace geodrape {

/// What a stream knows of a node. A node has children only while it is loaded.
struct StreamNode : std::enable_shared_from_this<StreamNode> {
    ProjectedNode shape;
    /// The greater of the estimate and what a load showed, so that a choice never hangs on what was loaded earlier.
    uint64_t weight = 0;
    size_t bytes = 0;

    std::shared_ptr<const Chunk> chunk;
    OrientedBox chunkBox;
    std::vector<std::shared_ptr<StreamNode>> children;

    bool requested = false;
    uint64_t lastWantedFrame = 0;
    /// Of the last load, if it failed.
    std::string problem;
    std::chrono::steady_clock::duration retryPause{0};
    std::chrono::steady_clock::time_point retryTime;
};

/// The part of a tree that a view wants, as far as the loaded nodes reveal it.
struct ChunkSelection {
    struct Visible {
        StreamNode* node = nullptr;
        size_t parent = 0;
        double errorPx = 0;
        /// Its visible children are a run of this list. They are drawn in its place if it is `split`.
        bool split = false;
        size_t firstChild = 0;
        size_t childCount = 0;
        /// The most that its children and theirs can weigh, whichever of them have arrived.
        uint64_t childWeight = 0;
    };

    /// The top first, then the most needed.
    std::vector<Visible> visible;
    /// Their siblings out of view, as many as memory allows. With them at hand, turning never brings a parent back.
    std::vector<StreamNode*> spare;
};

/// Splits the node with the largest error on screen until none is too large or a limit is reached.
/// `top` stands above the tree's roots, which are wanted whatever the limits.
ChunkSelection selectChunks(StreamNode& top, const View& view, const glm::dmat4& toEarth, const StreamLimits& limits);

}  // namespace geodrape
