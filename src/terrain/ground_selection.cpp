#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <queue>

#include "terrain/ground.hpp"

namespace geodrape::terrain {
namespace {

/// The screen-space error allowed to the ellipsoid's curve. It is stricter than the relief's, as it shifts the map.
constexpr double sagPx = 0.25;
constexpr double coarserOutOfView = 8;
constexpr double coarserBehindHorizon = 64;
/// A block is requested only once an ancestor within this many levels has loaded, and so bounds its heights.
constexpr int levelsAhead = 3;

/// The worst sag of a cell's diagonal under the ellipsoid.
double sagOfCellM(int level) {
    return cellM(level) * cellM(level) / (3.5 * geo::polarRadiusM);
}

/// Rounds down to a power of the square root of 2, so that most camera moves leave a node's triangles unchanged.
double inSteps(double value) {
    return std::exp2(std::floor(2 * std::log2(value)) / 2);
}

struct LodCandidate {
    size_t index;
    double distanceM;
    double metresPerPx;
    double cellPx;
    /// Whether it has, or is to get, a block of its own.
    bool hasBlock;

    bool operator<(const LodCandidate& other) const {
        return cellPx != other.cellPx ? cellPx < other.cellPx : index > other.index;
    }
};

class LodSelector {
public:
    LodSelector(const GroundLodRequest& request, const HeightBlockProvider& provider)
        : request_(request), provider_(provider), wideView_(widened(request.view)), nodes_(selection_.ground.nodes) {}

    GroundSelection run() {
        for (int face = 0; face < cubeFaces; ++face)
            addNode({face}, nullptr, std::isfinite(provider_.finestPixelM({face})));
        floorM_ = std::min(selection_.ground.range().lowestM * request_.exaggeration, 0.0);
        for (size_t face = 0; face < cubeFaces; ++face)
            enqueue(face, std::isfinite(provider_.finestPixelM(nodes_[face].id)));
        while (!waiting_.empty()) {
            const LodCandidate next = waiting_.top();
            waiting_.pop();
            splitOrKeep(next);
        }
        for (auto node = nodes_.rbegin(); node != nodes_.rend(); ++node) {
            if (node->firstChild == 0) continue;
            node->range = nodes_[node->firstChild].range;
            for (size_t quadrant = 1; quadrant < 4; ++quadrant)
                node->range.include(nodes_[node->firstChild + quadrant].range);
        }
        return std::move(selection_);
    }

private:
    /// Widens the frustum, so that a turn of a few degrees needs no new selection.
    static geo::View widened(const geo::View& view) {
        geo::Camera camera = view.camera();
        camera.fovDeg = std::min(camera.fovDeg * 1.12, 170.0);
        return {camera, view.sizePx()};
    }

    void addNode(const HeightBlockId& id, std::shared_ptr<const HeightBlock> heights, bool hasBlock) {
        if (hasBlock) {
            std::shared_ptr<const HeightBlock> own = provider_.find(id);
            if (own || id.level <= (heights ? heights->id.level : rootLevel - 1) + levelsAhead)
                selection_.blocks.push_back(id);
            if (own) heights = std::move(own);
            ++blockCount_;
        }
        const HeightRange range = heights ? heights->rangeOver(id) : HeightRange{};
        nodes_.push_back({id, std::move(heights), range});
    }

    void enqueue(size_t index, bool hasBlock) {
        const GroundNode& node = nodes_[index];
        const double lowestM = node.range.lowestM * request_.exaggeration;
        const double highestM = node.range.highestM * request_.exaggeration;
        const geo::OrientedBox solid = node.id.enclosure(lowestM, highestM);
        const geo::View& view = request_.view;
        const double distanceM = std::max({solid.distanceTo(view.eye()), view.camera().eye.heightM - highestM, 0.2});
        const double coarser = view.behindHorizon(distanceM, highestM, floorM_) ? coarserBehindHorizon
                               : wideView_.frustumIntersects(solid)             ? 1
                                                                                : coarserOutOfView;
        const double metresPerPx = distanceM / view.focalPx() * coarser;
        waiting_.push(
            {index, distanceM * std::min(coarser, 2.0), metresPerPx, cellM(node.id.level) / metresPerPx, hasBlock});
    }

    void splitOrKeep(const LodCandidate& candidate) {
        const HeightBlockId id = nodes_[candidate.index].id;
        bool wantsBlocks = candidate.hasBlock && candidate.cellPx > request_.cellPx * shortfall_ &&
                           cellM(id.level) > 0.9 * provider_.finestPixelM(id);
        if (wantsBlocks && blockCount_ + 4 > request_.maxBlocks) {
            // All later candidates are no coarser on screen, so detail is reduced evenly.
            shortfall_ = candidate.cellPx / request_.cellPx;
            wantsBlocks = false;
        }
        // One tolerance serves a whole leaf, so none may reach from close by to far away.
        const bool isTooWide = cellM(id.level) * blockCells > 2 * candidate.distanceM;
        const bool sags = sagOfCellM(id.level) > sagPx * candidate.metresPerPx / 2;
        if (id.level == finestLevel || !(wantsBlocks || isTooWide || sags)) {
            GroundNode& leaf = nodes_[candidate.index];
            leaf.sagM = inSteps(sagPx * candidate.metresPerPx);
            if (leaf.range.lowestM == leaf.range.highestM) return;
            leaf.errorM = inSteps(request_.screenSpaceErrorPx * std::sqrt(shortfall_) * candidate.metresPerPx /
                                  request_.exaggeration);
            return;
        }
        nodes_[candidate.index].firstChild = nodes_.size();
        for (int quadrant = 0; quadrant < 4; ++quadrant) {
            addNode(id.child(quadrant), nodes_[candidate.index].heights, wantsBlocks);
            enqueue(nodes_.size() - 1, wantsBlocks);
        }
    }

    const GroundLodRequest& request_;
    const HeightBlockProvider& provider_;
    geo::View wideView_;
    GroundSelection selection_;
    std::vector<GroundNode>& nodes_;
    std::priority_queue<LodCandidate> waiting_;
    size_t blockCount_ = 0;
    double floorM_ = 0;
    /// The factor by which cells are wider than requested, because the block budget ran out.
    double shortfall_ = 1;
};

}  // namespace

GroundSelection selectGround(const GroundLodRequest& request, const HeightBlockProvider& provider) {
    return LodSelector(request, provider).run();
}

}  // namespace geodrape::terrain
