#include "models/stream/chunk_stream.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <optional>

#include "base/backoff.hpp"
#include "base/lru_cache.hpp"
#include "geo/exaggeration.hpp"
#include "models/stream/chunk_loader.hpp"
#include "models/stream/chunk_selection.hpp"
#include "net/network.hpp"

namespace geodrape::models {
namespace {

using Clock = std::chrono::steady_clock;

constexpr Backoff chunkBackoff{.first = std::chrono::milliseconds(500), .longest = std::chrono::seconds(30)};
/// One in main memory and one on the GPU.
constexpr size_t copiesOfAChunk = 2;

uint64_t weightOf(const Chunk& chunk) {
    return chunk.attributes.points.size() + chunk.attributes.indices.size() / 3;
}

/// Usually an underestimate: a bare triangle has three indices and half a vertex.
size_t estimatedBytes(ModelKind kind, uint64_t weight) {
    constexpr size_t pointBytes = sizeof(glm::vec3) + sizeof(PointAttributes);
    constexpr size_t triangleBytes = 3 * sizeof(uint32_t) + sizeof(glm::vec3) / 2;
    return copiesOfAChunk * weight * (kind == ModelKind::Cloud ? pointBytes : triangleBytes);
}

/// The chunk's box was made upright when it was loaded, but the model may have been tilted since.
geo::OrientedBox uprightBounds(const StreamNode& node, const glm::dmat4& toEarth) {
    const geo::OrientedBox box = transformed(node.chunkBox, toEarth);
    if (glm::dot(box.axes[2], glm::normalize(box.centre)) > 0.999) return box;
    return geo::OrientedBox::around(box.corners(), geo::enuAxes(geo::toGeodetic(box.centre)));
}

}  // namespace

struct ChunkStream::State {
    State(const std::shared_ptr<const ChunkTree>& tree, std::shared_ptr<const Projection> projection, JobPool& jobs,
          Wake wake)
        : kind(tree->kind()), loader(tree, std::move(projection), jobs, std::move(wake)) {}

    ModelKind kind;
    ChunkLoader loader;
    /// Its children are the tree's roots.
    std::shared_ptr<StreamNode> top = std::make_shared<StreamNode>();
    /// The nodes that have a chunk, by its bytes. Those that this frame wants are pinned.
    LruCache<const StreamNode*, StreamNode*> loaded;
    uint64_t frame = 0;
    StreamStatus status{.loading = 1};

    void accept(StreamNode& node, ChunkArrival arrival) {
        node.requested = false;
        if (arrival.cancelled) return;
        node.problem = std::move(arrival.problem);
        if (!node.problem.empty()) {
            node.retryTime =
                Clock::now() + std::chrono::ceil<Clock::duration>(chunkBackoff.delayAfter(++node.failures));
            return;
        }
        node.failures = 0;
        node.chunk = std::make_shared<const Chunk>(std::move(arrival.content.chunk));
        node.chunkBox = arrival.content.box;
        node.weight = std::max(node.weight, weightOf(*node.chunk));
        node.bytes = std::max(node.bytes, copiesOfAChunk * node.chunk->bytes());
        loaded.put(&node, &node, copiesOfAChunk * node.chunk->bytes());
        for (const ProjectedNode& shape : arrival.children) {
            const auto& child = node.children.emplace_back(std::make_shared<StreamNode>());
            child->shape = shape;
            child->weight = shape.node.weight;
            child->bytes = estimatedBytes(kind, child->weight);
        }
    }

    void pickUpLoads() {
        for (const ChunkRequest& request : loader.withdraw()) {
            if (const auto node = request.target.lock()) node->requested = false;
        }
        for (ChunkArrival& arrival : loader.collect()) {
            if (const auto node = arrival.target.lock()) accept(*node, std::move(arrival));
        }
    }

    void requestMissing(const ChunkSelection& selection, const glm::dmat4& toEarth) {
        std::vector<ChunkRequest> requests;
        const Clock::time_point now = Clock::now();
        const auto want = [&](StreamNode& node) {
            node.lastWantedFrame = frame;
            if (node.chunk || node.requested || now < node.retryTime) return;
            node.requested = true;
            requests.push_back({node.weak_from_this(), std::nullopt, toEarth});
            if (&node != top.get()) requests.back().node = node.shape.node;
        };
        for (const ChunkSelection::Visible& visible : selection.visible) want(*visible.node);
        for (StreamNode* node : selection.spare) {
            if (node->problem.empty()) want(*node);
        }
        loader.cancelUnless([this](const StreamNode& node) { return node.lastWantedFrame == frame; });
        loader.request(std::move(requests));
    }

    void noteMissing(const ChunkSelection& selection) {
        status.loading = 0;
        status.problem.clear();
        Clock::time_point nextRetry = Clock::time_point::max();
        for (const ChunkSelection::Visible& visible : selection.visible) {
            const StreamNode& node = *visible.node;
            if (node.problem.empty()) {
                status.loading += node.chunk ? 0 : 1;
                continue;
            }
            if (status.problem.empty()) status.problem = node.problem;
            if (!node.requested) nextRetry = std::min(nextRetry, node.retryTime);
        }
        if (nextRetry != Clock::time_point::max()) loader.wakeAt(nextRetry);
    }

    void releaseUnused(const ChunkSelection& selection, size_t maxBytes) {
        loaded.beginRound();
        // Parents are used after their children, so that the finest detail is evicted first.
        for (const StreamNode* node : selection.spare) loaded.find(node);
        for (size_t i = selection.visible.size(); i-- > 0;) loaded.find(selection.visible[i].node);
        while (loaded.cost() > maxBytes) {
            const std::optional<StreamNode*> oldest = loaded.evictOldest();
            if (!oldest) break;
            unload(**oldest);
        }
        status.loadedBytes = loaded.cost();
    }

    /// Destroys the node's chunk and its descendants.
    void unload(StreamNode& node) {
        for (const auto& child : node.children) unload(*child);
        loaded.erase(&node);
        node.chunk.reset();
        node.children.clear();
    }

    /// Adds to `cover` the finest loaded nodes that together cover a visible node.
    void gather(const ChunkSelection& selection, size_t index, std::vector<const StreamNode*>& cover) const {
        const ChunkSelection::Visible& at = selection.visible[index];
        const auto children = std::span(selection.visible).subspan(at.firstChild, at.childCount);
        const auto arrived = [](const ChunkSelection::Visible& child) { return child.node->chunk != nullptr; };
        if (at.split && (index == 0 || std::ranges::all_of(children, arrived))) {
            for (size_t child = 0; child < at.childCount; ++child) gather(selection, at.firstChild + child, cover);
        } else if (at.node->chunk && !at.node->chunk->positions.empty()) {
            cover.push_back(at.node);
        }
    }
};

ChunkStream::ChunkStream(std::shared_ptr<const ChunkTree> tree, std::shared_ptr<const Projection> projection,
                         JobPool& jobs, net::Network& network, Wake wake)
    : state_(std::make_unique<State>(tree, std::move(projection), tree->isRemote() ? network.remoteChunkJobs() : jobs,
                                     std::move(wake))) {}

ChunkStream::~ChunkStream() = default;

std::vector<DrawnChunk> ChunkStream::update(const geo::View& view, const glm::dmat4& toEarth,
                                            const StreamLimits& limits) {
    State& state = *state_;
    ++state.frame;
    state.pickUpLoads();
    const ChunkSelection selection = selectChunks(*state.top, view, toEarth, limits);
    state.requestMissing(selection, toEarth);
    state.noteMissing(selection);
    std::vector<const StreamNode*> cover;
    state.gather(selection, 0, cover);

    std::vector<DrawnChunk> drawn;
    drawn.reserve(cover.size());
    state.status.drawnWeight = 0;
    for (const StreamNode* node : cover) {
        drawn.push_back({node->chunk, geo::exaggerated(uprightBounds(*node, toEarth), limits.exaggeration)});
        state.status.drawnWeight += weightOf(*node->chunk);
    }
    std::ranges::stable_sort(drawn, {}, [&](const DrawnChunk& each) { return each.bounds.distanceTo(view.eye()); });
    state.releaseUnused(selection, limits.maxBytes);
    return drawn;
}

StreamStatus ChunkStream::status() const {
    return state_->status;
}

}  // namespace geodrape::models
