#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <queue>

#include "terrain/ground.hpp"

namespace geodrape {
namespace {

/// The screen-space error allowed to the ellipsoid's curve. It is stricter than the relief's, as it shifts the map.
constexpr double sagPx = 0.25;
constexpr double coarserOutOfView = 8;
constexpr double coarserBehindHorizon = 64;
/// A block is requested only once an ancestor within this many levels has loaded, and so bounds its heights.
constexpr int levelsAhead = 3;

/// The worst sag of a cell's diagonal under the ellipsoid.
double sagOfCellM(int level) {
    return cellM(level) * cellM(level) / (3.5 * polarRadiusM);
}

/// Rounds down to a power of the square root of 2, so that most camera moves leave a node's triangles unchanged.
double inSteps(double value) {
    return std::exp2(std::floor(2 * std::log2(value)) / 2);
}

struct Candidate {
    size_t index;
    double distanceM;
    double metresPerPx;
    double cellPx;
    /// Whether it has, or is to get, a block of its own.
    bool hasBlock;

    bool operator<(const Candidate& other) const {
        return cellPx != other.cellPx ? cellPx < other.cellPx : index > other.index;
    }
};

class Chooser {
public:
    Chooser(const GroundWish& wish, const BlockSupply& supply)
        : wish_(wish), supply_(supply), wideView_(widened(wish.view)), cells_(choice_.ground.cells) {}

    GroundChoice run() {
        for (int face = 0; face < cubeFaces; ++face)
            addCell({face}, nullptr, std::isfinite(supply_.finestPixelM({face})));
        floorM_ = std::min(choice_.ground.range().lowestM * wish_.exaggeration, 0.0);
        for (size_t face = 0; face < cubeFaces; ++face)
            judge(face, std::isfinite(supply_.finestPixelM(cells_[face].id)));
        while (!waiting_.empty()) {
            const Candidate next = waiting_.top();
            waiting_.pop();
            splitOrKeep(next);
        }
        for (auto cell = cells_.rbegin(); cell != cells_.rend(); ++cell) {
            if (cell->firstChild == 0) continue;
            cell->range = cells_[cell->firstChild].range;
            for (size_t quadrant = 1; quadrant < 4; ++quadrant)
                cell->range.include(cells_[cell->firstChild + quadrant].range);
        }
        return std::move(choice_);
    }

private:
    /// Widens the frustum, so that a turn of a few degrees needs no new selection.
    static View widened(const View& view) {
        Camera camera = view.camera();
        camera.fovDeg = std::min(camera.fovDeg * 1.12, 170.0);
        return {camera, view.sizePx()};
    }

    void addCell(const BlockId& id, std::shared_ptr<const HeightBlock> heights, bool hasBlock) {
        if (hasBlock) {
            std::shared_ptr<const HeightBlock> own = supply_.find(id);
            if (own || id.level <= (heights ? heights->id.level : rootLevel - 1) + levelsAhead)
                choice_.blocks.push_back(id);
            if (own) heights = std::move(own);
            ++blockCount_;
        }
        const HeightRange range = heights ? heights->rangeOver(id) : HeightRange{};
        cells_.push_back({id, std::move(heights), range});
    }

    void judge(size_t index, bool hasBlock) {
        const GroundCell& cell = cells_[index];
        const double lowestM = cell.range.lowestM * wish_.exaggeration;
        const double highestM = cell.range.highestM * wish_.exaggeration;
        const OrientedBox solid = cell.id.enclosure(lowestM, highestM);
        const View& view = wish_.view;
        const double distanceM = std::max({solid.distanceTo(view.eye()), view.camera().eye.heightM - highestM, 0.2});
        const double coarser = view.behindHorizon(distanceM, highestM, floorM_) ? coarserBehindHorizon
                               : wideView_.sees(solid)                          ? 1
                                                                                : coarserOutOfView;
        const double metresPerPx = distanceM / view.focalPx() * coarser;
        waiting_.push(
            {index, distanceM * std::min(coarser, 2.0), metresPerPx, cellM(cell.id.level) / metresPerPx, hasBlock});
    }

    void splitOrKeep(const Candidate& candidate) {
        const BlockId id = cells_[candidate.index].id;
        bool wantsBlocks = candidate.hasBlock && candidate.cellPx > wish_.cellPx * shortfall_ &&
                           cellM(id.level) > 0.9 * supply_.finestPixelM(id);
        if (wantsBlocks && blockCount_ + 4 > wish_.maxBlocks) {
            // All later candidates are no coarser on screen, so detail is reduced evenly.
            shortfall_ = candidate.cellPx / wish_.cellPx;
            wantsBlocks = false;
        }
        // One tolerance serves a whole leaf, so none may reach from close by to far away.
        const bool isTooWide = cellM(id.level) * blockCells > 2 * candidate.distanceM;
        const bool sags = sagOfCellM(id.level) > sagPx * candidate.metresPerPx / 2;
        if (id.level == finestLevel || !(wantsBlocks || isTooWide || sags)) {
            GroundCell& leaf = cells_[candidate.index];
            leaf.sagM = inSteps(sagPx * candidate.metresPerPx);
            if (leaf.range.lowestM == leaf.range.highestM) return;
            leaf.errorM = inSteps(wish_.errorPx * std::sqrt(shortfall_) * candidate.metresPerPx / wish_.exaggeration);
            return;
        }
        cells_[candidate.index].firstChild = cells_.size();
        for (int quadrant = 0; quadrant < 4; ++quadrant) {
            addCell(id.child(quadrant), cells_[candidate.index].heights, wantsBlocks);
            judge(cells_.size() - 1, wantsBlocks);
        }
    }

    const GroundWish& wish_;
    const BlockSupply& supply_;
    View wideView_;
    GroundChoice choice_;
    std::vector<GroundCell>& cells_;
    std::priority_queue<Candidate> waiting_;
    size_t blockCount_ = 0;
    double floorM_ = 0;
    /// The factor by which cells are wider than requested, because the block budget ran out.
    double shortfall_ = 1;
};

}  // namespace

GroundChoice chooseGround(const GroundWish& wish, const BlockSupply& supply) {
    return Chooser(wish, supply).run();
}

}  // namespace geodrape
