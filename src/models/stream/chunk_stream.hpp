#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/jobs.hpp"
#include "geo/camera.hpp"
#include "models/place/placement.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape {

struct StreamLimits {
    /// A node gives way to its children while its error is larger than this on screen.
    double errorPx = 1;
    /// The most points or triangles to draw. Short of these or of memory, detail gives way evenly.
    uint64_t maxWeight = 4'000'000;
    /// The most to keep loaded, counting each chunk twice: here and on the GPU.
    size_t maxBytes = size_t{256} << 20U;
    /// Whether the globe hides what is behind the horizon.
    bool cullBehindHorizon = true;
    /// Heights are drawn times this.
    double exaggeration = 1;
};

struct DrawnChunk {
    std::shared_ptr<const Chunk> chunk;
    /// Earth-centred, as it is drawn, and tight, with axes close to east, north and up.
    OrientedBox bounds;
};

struct StreamStatus {
    /// Nodes that the last view wants and does not have yet.
    size_t loading = 0;
    uint64_t drawnWeight = 0;
    /// Counted as for StreamLimits::maxBytes.
    size_t loadedBytes = 0;
    /// A sentence, while a wanted node cannot be read. Such a node does not count as loading.
    std::string problem;
};

/// Keeps the chunks of one tree that the view needs loaded and projected. Main thread only; it never blocks.
class ChunkStream {
public:
    ChunkStream(std::shared_ptr<const ChunkTree> tree, std::shared_ptr<const Projection> projection, JobPool& jobs,
                Wake wake);
    ~ChunkStream();
    ChunkStream(const ChunkStream&) = delete;
    ChunkStream& operator=(const ChunkStream&) = delete;

    /// What to draw now, nearest first. A node stays until all of its visible children are there.
    std::vector<DrawnChunk> update(const View& view, const glm::dmat4& toEarth, const StreamLimits& limits);
    StreamStatus status() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape
