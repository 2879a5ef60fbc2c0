#include "terrain/mesh/rtin.hpp"

#include <algorithm>
#include <cmath>

namespace geodrape::terrain {
namespace {

bool isOnCube(const LatticePoint& point) {
    const int least = std::min({point.x, point.y, point.z});
    const int most = std::max({point.x, point.y, point.z});
    return least >= 0 && most <= latticeSide && (least == 0 || most == latticeSide);
}

class Triangulator {
public:
    explicit Triangulator(Rtin& rtin) : points_(rtin.points) {}

    /// Adds a vertex and all that it depends on, in whichever node or face those lie.
    void insert(const LatticePoint& point) {
        if (!points_.try_emplace(point, RtinVertex{{}, NAN}).second) return;
        const int bits = point.x | point.y | point.z;
        const int step = bits & -bits;
        if (step == 0 || step == latticeSide) return;
        std::array<LatticePoint, 3> steps{};
        size_t odd = 0;
        size_t even = steps.size();
        for (int axis = 0; axis < 3; ++axis) steps[(point[axis] & step) != 0 ? odd++ : --even][axis] = step;
        for (const int sign : {-1, 1}) {
            if (odd == 2) {
                // The middle of a square needs its corners.
                insert(point + sign * steps[0] + steps[1]);
                insert(point + sign * steps[0] - steps[1]);
                continue;
            }
            // The middle of a side needs the middles of the squares at it. Over the cube's edge, one is round the
            // corner.
            for (const LatticePoint& aside : {steps[1], steps[2]}) {
                if (isOnCube(point + sign * aside)) insert(point + sign * aside);
            }
        }
    }

    void refine(const GroundNode& leaf) {
        insert(leaf.id.latticePoint(blockCells / 2, blockCells / 2));
        const bool hasRelief = leaf.range.highestM - leaf.range.lowestM > leaf.errorM;
        // Counted in the leaf's own cells: its heights may be an ancestor's, which has no finer samples.
        const int finestStep =
            hasRelief ? 1 << std::min(leaf.id.level - leaf.heights->id.level, rootLevel) : blockCells;
        for (int step = blockCells / 2; step > 0; step /= 2) {
            const double sideM = 2 * step * cellM(leaf.id.level);
            const double sideSagM = sideM * sideM / (8 * geo::polarRadiusM);
            // Towards a face's corners its squares are sheared, and one diagonal is longer.
            const bool diagonalsSag = 2.7 * sideSagM > leaf.sagM;
            if (!diagonalsSag && step < finestStep) break;
            for (int y = 0; y <= blockCells; y += step) {
                const bool oddRow = (y & step) != 0;
                for (int x = oddRow ? 0 : step; x <= blockCells; x += oddRow ? step : 2 * step) {
                    const bool isMiddle = oddRow && (x & step) != 0;
                    const bool sags = isMiddle ? diagonalsSag : sideSagM > leaf.sagM;
                    if (sags || (step >= finestStep && exceedsError(leaf, {x, y}, step)))
                        insert(leaf.id.latticePoint(x, y));
                }
            }
        }
    }

    /// Gives the leaf's vertices their heights, unless a leaf with finer ones has done so.
    void assignHeights(const GroundNode& leaf) {
        const auto corner = [&](size_t i) { return blockCorners[i % 4] * blockCells; };
        const LatticePoint middle = leaf.id.latticePoint(blockCells / 2, blockCells / 2);
        place(leaf, middle, points_.at(middle));
        for (size_t i = 0; i < 4; ++i) {
            const LatticePoint from = leaf.id.latticePoint(corner(i).x, corner(i).y);
            place(leaf, from, points_.at(from));
            assignHeights(leaf, middle, from, leaf.id.latticePoint(corner(i + 1).x, corner(i + 1).y));
        }
    }

private:
    /// Whether a sample lies farther than the leaf's error from the edge that it would split.
    static bool exceedsError(const GroundNode& leaf, const glm::ivec2& at, int step) {
        const HeightBlock& block = *leaf.heights;
        const int shift = leaf.id.level - block.id.level;
        const glm::ivec2 first =
            (glm::ivec2(leaf.id.x, leaf.id.y) - (glm::ivec2(block.id.x, block.id.y) << shift)) * blockCells;
        const glm::ivec2 sample = (first + at) >> shift;
        step >>= shift;
        glm::ivec2 half(sample.x & step, sample.y & step);
        // A square's diagonal runs through the middle of its parent.
        const glm::ivec2 square = (glm::ivec2(block.id.x, block.id.y) * blockCells + sample) / (2 * step);
        if (half.x != 0 && ((square.x ^ square.y) & 1) != 0) half.y = -half.y;
        const auto heightM = [&](const glm::ivec2& of) { return block.heightsM[of.y * HeightBlock::side + of.x]; };
        return std::abs(heightM(sample) - (heightM(sample - half) + heightM(sample + half)) / 2) > leaf.errorM;
    }

    static void place(const GroundNode& leaf, const LatticePoint& at, RtinVertex& point) {
        if (!std::isnan(point.heightM)) return;
        point.heightM = leaf.heights ? leaf.heights->heightM(onFace(leaf.id.face, at)) : 0;
        point.ecef = geo::toEcef(upAt(at), point.heightM);
    }

    void assignHeights(const GroundNode& leaf, const LatticePoint& apex, const LatticePoint& from,
                       const LatticePoint& to) {
        const std::optional<LatticePoint> middle = middleOf(from, to);
        const auto found = middle ? points_.find(*middle) : points_.end();
        if (found == points_.end()) return;
        place(leaf, *middle, found->second);
        assignHeights(leaf, *middle, apex, from);
        assignHeights(leaf, *middle, to, apex);
    }

    decltype(Rtin::points)& points_;
};

}  // namespace

Rtin triangulate(std::shared_ptr<const Ground> ground) {
    Rtin rtin{std::move(ground)};
    std::vector<const GroundNode*> leaves;
    for (const GroundNode& node : rtin.ground->nodes) {
        if (node.firstChild == 0) leaves.push_back(&node);
    }
    std::ranges::sort(leaves, std::greater(), [](const GroundNode* leaf) {
        return std::pair(leaf->heights ? leaf->heights->id.level : 0, leaf->id.key());
    });
    rtin.points.reserve(32 * leaves.size());
    Triangulator triangulator(rtin);
    for (const GroundNode* leaf : leaves) triangulator.refine(*leaf);
    for (const GroundNode* leaf : leaves) triangulator.assignHeights(*leaf);
    return rtin;
}

}  // namespace geodrape::terrain
