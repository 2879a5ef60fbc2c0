#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/jobs.hpp"
#include "geo/camera.hpp"
#include "models/place/placement.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape::net {
class Network;
}  // namespace geodrape::net

namespace geodrape::models {

/// The LOD threshold and the budgets of a ChunkStream.
struct StreamLimits {
    /// The maximum screen-space error, in pixels. A node with a larger one is replaced by its children.
    double maxScreenSpaceErrorPx = 1;
    /// The most points or triangles to draw. At this budget or the memory budget, detail is reduced evenly.
    uint64_t maxWeight = 4'000'000;
    /// The memory budget, counting each chunk twice: in main memory and on the GPU.
    size_t maxBytes = size_t{256} << 20U;
    /// Whether the globe hides what is behind the horizon.
    bool cullBehindHorizon = true;
    /// Vertical exaggeration.
    double exaggeration = 1;
};

/// A chunk (the content of one LOD node) that is selected for drawing.
struct DrawnChunk {
    std::shared_ptr<const Chunk> chunk;
    /// A tight, Earth-centred box with exaggeration applied. Its axes are close to east, north and up.
    geo::OrientedBox bounds;
};

struct StreamStatus {
    /// The number of nodes that the last view needs and that are not loaded yet.
    size_t loading = 0;
    /// The number of points or triangles drawn.
    uint64_t drawnWeight = 0;
    /// The memory used, counted as for StreamLimits::maxBytes.
    size_t loadedBytes = 0;
    /// An error message while a needed node cannot be read. Such a node does not count as loading.
    std::string problem;
};

/// Streams one model's LOD tree: keeps the chunks that the view needs loaded and projected, and evicts the least
/// recently used. Main thread only; it never blocks.
class ChunkStream {
public:
    /// A local tree loads on `jobs`. A remote one loads on the network's own pool, so that a slow server holds up
    /// nothing else, and its downloads are cancelled once the view no longer needs them.
    ChunkStream(std::shared_ptr<const ChunkTree> tree, std::shared_ptr<const Projection> projection, JobPool& jobs,
                net::Network& network, Wake wake);
    ~ChunkStream();
    ChunkStream(const ChunkStream&) = delete;
    ChunkStream& operator=(const ChunkStream&) = delete;

    /// Returns the chunks to draw now, nearest first. A node is drawn until all of its visible children have loaded.
    std::vector<DrawnChunk> update(const geo::View& view, const glm::dmat4& toEarth, const StreamLimits& limits);
    StreamStatus status() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape::models
