#include "models/stream/chunk_selection.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <limits>
#include <queue>

#include "geo/exaggeration.hpp"

namespace geodrape::models {
namespace {

bool behindHorizon(const geo::View& view, const geo::OrientedBox& box, double distanceM) {
    if (!view.behindHorizon(distanceM, 0)) return false;
    // Height is convex, so a box is highest at a corner.
    return std::ranges::all_of(box.corners(), [&](const glm::dvec3& corner) {
        return view.behindHorizon(distanceM, std::max(0.0, geo::toGeodetic(corner).heightM));
    });
}

class Selector {
public:
    Selector(const geo::View& view, const glm::dmat4& toEarth, const StreamLimits& limits)
        : view_(view), toEarth_(toEarth), scale_(glm::length(glm::dvec3(toEarth[0]))), limits_(limits) {}

    ChunkSelection select(StreamNode& top) && {
        visible_.push_back({.node = &top});
        trySplit(0);
        // Stopping at the first split over budget leaves the screen-space error even across the view.
        while (!coarse_.empty()) {
            const size_t worst = coarse_.top().index;
            coarse_.pop();
            if (!trySplit(worst)) break;
        }
        const auto overflows = [this](const StreamNode* node) { return (bytes_ += node->bytes) > limits_.maxBytes; };
        hidden_.erase(std::ranges::find_if(hidden_, overflows), hidden_.end());
        return {std::move(visible_), std::move(hidden_)};
    }

private:
    using Visible = ChunkSelection::Visible;

    struct Candidate {
        double screenSpaceErrorPx;
        size_t index;
        bool operator<(const Candidate& other) const {
            return screenSpaceErrorPx != other.screenSpaceErrorPx ? screenSpaceErrorPx < other.screenSpaceErrorPx
                                                                  : index > other.index;
        }
    };

    /// The node's screen-space error in pixels. Empty if it is culled.
    std::optional<double> screenSpaceErrorOf(const StreamNode& node) const {
        if (!node.shape.box) {
            // Without a box the node must be refined, unless none of its own points could be projected.
            return node.chunk && node.chunk->positions.empty() && node.weight > 0
                       ? 0
                       : std::numeric_limits<double>::infinity();
        }
        const geo::OrientedBox box = geo::exaggerated(transformed(*node.shape.box, toEarth_), limits_.exaggeration);
        if (!view_.frustumIntersects(box)) return std::nullopt;
        const double distanceM = box.distanceTo(view_.eye());
        if (limits_.cullBehindHorizon && behindHorizon(view_, box, distanceM)) return std::nullopt;
        return node.shape.error * scale_ * view_.focalPx() / std::max(distanceM, 1e-9);
    }

    /// Raises the weight under a node and its ancestors by what a split adds, and returns the whole tree's.
    uint64_t weighSplit(size_t index, uint64_t childWeight) {
        while (index != 0) {
            Visible& at = visible_[index];
            const uint64_t gain = std::max(at.node->weight, childWeight) - std::max(at.node->weight, at.childWeight);
            at.childWeight = childWeight;
            index = at.parent;
            childWeight = visible_[index].childWeight + gain;
        }
        return visible_[0].childWeight = childWeight;
    }

    /// Returns false if a budget forbids the split, which ends the selection.
    bool trySplit(size_t index) {
        const StreamNode& node = *visible_[index].node;
        if (node.children.empty()) return true;
        const size_t firstChild = visible_.size();
        const size_t firstHidden = hidden_.size();
        uint64_t weight = 0;
        size_t bytes = bytes_;
        for (const auto& child : node.children) {
            if (const std::optional<double> screenSpaceErrorPx = screenSpaceErrorOf(*child)) {
                visible_.push_back({.node = child.get(), .parent = index, .screenSpaceErrorPx = *screenSpaceErrorPx});
                weight += child->weight;
                bytes += child->bytes;
            } else {
                hidden_.push_back(child.get());
            }
        }
        if ((weighSplit(index, weight) > limits_.maxWeight || bytes > limits_.maxBytes) && index != 0) {
            visible_.resize(firstChild);
            hidden_.resize(firstHidden);
            return false;
        }
        bytes_ = bytes;
        visible_[index].split = true;
        visible_[index].firstChild = firstChild;
        visible_[index].childCount = visible_.size() - firstChild;
        for (size_t child = firstChild; child < visible_.size(); ++child) {
            if (visible_[child].screenSpaceErrorPx > limits_.maxScreenSpaceErrorPx)
                coarse_.push({visible_[child].screenSpaceErrorPx, child});
        }
        return true;
    }

    const geo::View& view_;
    const glm::dmat4& toEarth_;
    double scale_;
    const StreamLimits& limits_;
    std::vector<Visible> visible_;
    std::vector<StreamNode*> hidden_;
    std::priority_queue<Candidate> coarse_;
    size_t bytes_ = 0;
};

}  // namespace

ChunkSelection selectChunks(StreamNode& top, const geo::View& view, const glm::dmat4& toEarth,
                            const StreamLimits& limits) {
    return Selector(view, toEarth, limits).select(top);
}

}  // namespace geodrape::models
