#include "models/cloud/copc_tree.hpp"

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <set>
#include <stop_token>

#include "base/error.hpp"
#include "base/lru_cache.hpp"
#include "models/cloud/cloud_spacing.hpp"
#include "models/cloud/copc_summary.hpp"
#include "models/cloud/point_attributes.hpp"

// COPC refines additively, while a ChunkTree node replaces its parent. So a node's chunk is its own points plus its
// ancestors' points in its cell. The points in octants that have no child become one more child, the remainder.

namespace geodrape::models {
namespace {

using SharedChunk = std::shared_ptr<const FileChunk>;

/// An LRU cache of the chunks of parent nodes, limited by their number of points.
class ParentCache {
public:
    /// Siblings load together, so those that miss their parent wait while the first makes it.
    SharedChunk get(uint32_t index, const std::stop_token& stop, const std::function<FileChunk()>& make) {
        std::unique_lock lock(mutex_);
        if (!made_.wait(lock, stop, [&] { return !making_.contains(index); })) throw Cancelled();
        if (const SharedChunk* cached = chunks_.find(index)) return *cached;
        making_.insert(index);
        lock.unlock();
        SharedChunk chunk;
        try {
            chunk = std::make_shared<const FileChunk>(make());
        } catch (...) {
            finish(index, nullptr);
            throw;
        }
        finish(index, chunk);
        return chunk;
    }

private:
    static constexpr size_t mostPoints = 1'500'000;
    /// A chunk counts as at least this many points, which bounds the number of entries.
    static constexpr size_t leastCost = mostPoints / 1024;

    void finish(uint32_t index, const SharedChunk& chunk) {
        const std::scoped_lock lock(mutex_);
        making_.erase(index);
        made_.notify_all();
        if (chunk) chunks_.put(index, chunk, std::max(chunk->positions.size(), leastCost));
    }

    std::mutex mutex_;
    std::condition_variable_any made_;
    std::set<uint32_t> making_;
    LruCache<uint32_t, SharedChunk> chunks_{mostPoints};
};

unsigned octantOf(const glm::dvec3& position, const glm::dvec3& centre) {
    return (position.x >= centre.x ? 1U : 0U) | (position.y >= centre.y ? 2U : 0U) | (position.z >= centre.z ? 4U : 0U);
}

class CopcTree final : public ChunkTree {
public:
    CopcTree(std::unique_ptr<const formats::CopcFile> file, CopcSummary summary, const glm::dvec3& axisScale)
        : file_(std::move(file)),
          axisScale_(axisScale),
          bounds_(summary.bounds),
          sixteenBitColour_(summary.sixteenBitColour),
          preloaded_(std::move(summary.topPoints)) {}

    ModelKind kind() const override { return ModelKind::Cloud; }
    glm::dvec3 axisScale() const override { return axisScale_; }

    std::vector<TreeNode> roots() const override {
        return {withError({.id = idOf(formats::CopcNode::root),
                           .bounds = bounds_,
                           .weight = file_->peek(formats::CopcNode::root).points},
                          0)};
    }

    bool isRemote() const override { return file_->las().source->isRemote(); }
    LoadedNode load(const TreeNode& wanted) const override { return loadUnlessStopped(wanted, {}); }
    LoadedNode loadForAnalysis(const TreeNode& wanted) const override { return loadWithoutSpacing(wanted, {}); }

    LoadedNode loadUnlessStopped(const TreeNode& wanted, const std::stop_token& stop) const override {
        LoadedNode loaded = loadWithoutSpacing(wanted, stop);
        measureSpacing(loaded.chunk, axisScale_, wanted.error);
        return loaded;
    }

private:
    static uint64_t idOf(uint32_t index) { return uint64_t{index} * 2; }
    static uint64_t remainderIdOf(uint32_t index) { return idOf(index) + 1; }

    LoadedNode loadWithoutSpacing(const TreeNode& wanted, const std::stop_token& stop) const {
        const auto index = static_cast<uint32_t>(wanted.id / 2);
        const formats::CopcNode node = file_->node(index, stop);
        LoadedNode loaded;
        if (wanted.id == remainderIdOf(index)) {
            loaded.chunk = inheritedPoints(index, formats::CopcNode::root, stop);
        } else if (node.isLeaf()) {
            loaded.chunk = assemble(index, stop);
        } else {
            loaded.chunk = *parentChunk(index, stop);
            loaded.children = childrenOf(index, loaded.chunk, wanted.error);
        }
        return loaded;
    }

    /// Sets the node's error to the file's stated spacing, or more if its points are too few to cover its widest face.
    TreeNode withError(TreeNode node, unsigned level) const {
        const glm::dvec3 size = node.bounds.size() * axisScale_;
        const glm::dvec3 named = glm::min(file_->spacingAt(level) * axisScale_, size);
        const double face = std::max({size.x * size.y, size.x * size.z, size.y * size.z});
        node.error = std::max({named.x, named.y, named.z, std::sqrt(face / std::max(node.weight, 1U))});
        return node;
    }

    /// The points of the parent's chunk that fall to `child`, or to the remainder if `child` is CopcNode::root.
    FileChunk inheritedPoints(uint32_t parent, uint32_t child, const std::stop_token& stop) const {
        const SharedChunk all = parentChunk(parent, stop);
        const formats::CopcNode node = file_->peek(parent);
        const glm::dvec3 centre = file_->cellOf(node).centre();
        FileChunk share;
        for (size_t i = 0; i < all->positions.size(); ++i) {
            if (node.children[octantOf(all->positions[i], centre)] != child) continue;
            share.positions.push_back(all->positions[i]);
            share.attributes.points.push_back(all->attributes.points[i]);
        }
        return share;
    }

    std::vector<formats::FilePoint> ownPoints(uint32_t index, const formats::CopcNode& node,
                                              const std::stop_token& stop) const {
        std::unique_lock lock(preloadedMutex_);
        if (auto preloaded = preloaded_.extract(index)) return std::move(preloaded.mapped());
        lock.unlock();
        return std::move(file_->readPoints({&node, 1}, stop).front());
    }

    FileChunk assemble(uint32_t index, const std::stop_token& stop) const {
        const formats::CopcNode node = file_->node(index, stop);
        FileChunk chunk = index == formats::CopcNode::root ? FileChunk{} : inheritedPoints(node.parent, index, stop);
        const std::vector<formats::FilePoint> own = ownPoints(index, node, stop);
        chunk.positions.reserve(chunk.positions.size() + own.size());
        chunk.attributes.points.reserve(chunk.attributes.points.size() + own.size());
        for (const formats::FilePoint& point : own) {
            chunk.positions.push_back(point.position);
            chunk.attributes.points.push_back(attributesOf(point, sixteenBitColour_));
        }
        return chunk;
    }

    SharedChunk parentChunk(uint32_t index, const std::stop_token& stop) const {
        return parents_.get(index, stop, [&] { return assemble(index, stop); });
    }

    std::vector<TreeNode> childrenOf(uint32_t index, const FileChunk& chunk, double error) const {
        const formats::CopcNode node = file_->peek(index);
        const glm::dvec3 centre = file_->cellOf(node).centre();
        std::array<TreeNode, 8> octants;
        for (const glm::dvec3& position : chunk.positions) {
            TreeNode& octant = octants[octantOf(position, centre)];
            octant.bounds.include(position);
            ++octant.weight;
        }
        std::vector<TreeNode> children;
        TreeNode remainder{.id = remainderIdOf(index), .error = error};
        for (size_t i = 0; i < octants.size(); ++i) {
            if (node.children[i] != formats::CopcNode::root) {
                children.push_back(withOwnPoints(octants[i], node.children[i]));
                children.back().error = std::min(children.back().error, error);
            } else {
                remainder.bounds.include(octants[i].bounds);
                remainder.weight += octants[i].weight;
            }
        }
        if (remainder.weight > 0) children.push_back(remainder);
        return children;
    }

    /// Completes a child's bounds, weight and error, given those of the points that it inherits.
    TreeNode withOwnPoints(TreeNode inherited, uint32_t index) const {
        const formats::CopcNode node = file_->peek(index);
        const geo::Box cell = file_->cellOf(node);
        // A point is rounded to the file's scale after it has been given a cell.
        const glm::dvec3 slack = glm::abs(file_->las().layout.scale);
        inherited.bounds.include(glm::clamp(cell.min, bounds_.min, bounds_.max) - slack);
        inherited.bounds.include(glm::clamp(cell.max, bounds_.min, bounds_.max) + slack);
        // On a surface, half the spacing is four times the points.
        const uint32_t own = node.awaitsPage ? 3 * inherited.weight : node.points;
        return withError({.id = idOf(index), .bounds = inherited.bounds, .weight = inherited.weight + own}, node.level);
    }

    std::unique_ptr<const formats::CopcFile> file_;
    glm::dvec3 axisScale_;
    geo::Box bounds_;
    bool sixteenBitColour_;
    mutable ParentCache parents_;
    /// The nodes that were read for the summary. Each is used once, to spare its first load a read.
    mutable std::map<uint32_t, std::vector<formats::FilePoint>> preloaded_;
    mutable std::mutex preloadedMutex_;
};

}  // namespace

bool isCopc(const ByteSource& source) {
    return formats::CopcFile::hasValidInfo(source);
}

IndexedCloud openCopc(std::shared_ptr<const ByteSource> source, glm::dvec3 axisScale) {
    auto file = std::make_unique<const formats::CopcFile>(std::move(source));
    CopcSummary summary = summariseCopc(*file);
    ModelFacts facts = summary.facts;
    return {std::move(facts), std::make_shared<CopcTree>(std::move(file), std::move(summary), axisScale)};
}

}  // namespace geodrape::models
