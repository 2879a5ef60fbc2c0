#include "models/cloud/cloud_octree.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/cloud/cloud_format.hpp"
#include "models/cloud/cloud_split.hpp"
#include "models/cloud/cloud_thinning.hpp"

namespace geodrape::models {
namespace {

constexpr size_t mostRoots = 16;
/// In a wider leaf, floats no longer resolve a millimetre. Such a leaf may hold only `handful` points.
constexpr double widestLeaf = 8192;
constexpr size_t handful = 256;

using OctantEnds = std::array<size_t, OctreeSplit::octants>;

OctantEnds sortByOctant(std::span<const CloudPoint> points, const OctreeSplit& split, std::span<CloudPoint> sorted) {
    OctantEnds next{};
    for (const CloudPoint& point : points) ++next[split.octantOf(point.position)];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), size_t{0});
    for (const CloudPoint& point : points) sorted[next[split.octantOf(point.position)]++] = point;
    return next;
}

}  // namespace

double Forest::typicalSpacing() const {
    return logSpacingCount > 0 ? std::exp(logSpacingSum / logSpacingCount) : 0;
}

Forest OctreeWriter::write(std::span<CloudPoint> points, std::span<CloudPoint> scratch) const {
    const geo::Box bounds = boundsOf(points);
    const bool tooWide = longestSide(bounds) > widestLeaf && points.size() > handful;
    if (points.size() <= nodePoints_ && !tooWide) return writeLeaf(points, bounds);

    OctantEnds ends{};
    if (bounds.min == bounds.max) {
        // No plane separates duplicates of one point, so they are split by count.
        ends.fill(points.size());
        ends[0] = points.size() / 2;
    } else {
        ends = sortByOctant(points, OctreeSplit(bounds), scratch);
        std::swap(points, scratch);
    }

    std::vector<Forest> parts;
    size_t begin = 0;
    for (size_t octant = 0; octant < ends.size(); ++octant) {
        const size_t count = ends[octant] - begin;
        const size_t nextCount = octant + 1 < ends.size() ? ends[octant + 1] - ends[octant] : nodePoints_ + 1;
        const bool sharesLeaf =
            !tooWide && count + nextCount <= nodePoints_ && std::min(count, nextCount) < nodePoints_ / 6;
        if (count == 0 || sharesLeaf) continue;
        parts.push_back(write(points.subspan(begin, count), scratch.subspan(begin, count)));
        begin = ends[octant];
    }
    return join(std::move(parts));
}

Forest OctreeWriter::writeLeaf(std::span<const CloudPoint> points, const geo::Box& bounds) const {
    // Sparse leaves are treated as fuller than they are, so that a few outliers are not drawn as huge discs.
    const double spacing = spacingOverFace(bounds, std::max(points.size(), nodePoints_ / 8));
    Forest leaf{.points = {points.begin(), points.end()}};
    leaf.roots.push_back({writeIndexNode(store_, points, {}), bounds, spacing, static_cast<uint32_t>(points.size())});
    if (spacing > 0) {
        leaf.logSpacingCount = static_cast<double>(points.size());
        leaf.logSpacingSum = leaf.logSpacingCount * std::log(spacing);
    }
    return leaf;
}

Forest OctreeWriter::join(std::vector<Forest> parts) const {
    if (parts.size() == 1) return std::move(parts[0]);
    Forest all;
    size_t count = 0;
    for (const Forest& part : parts) count += part.points.size();
    all.points.reserve(count);
    for (const Forest& part : parts) {
        all.roots.insert(all.roots.end(), part.roots.begin(), part.roots.end());
        all.points.insert(all.points.end(), part.points.begin(), part.points.end());
        all.cell = std::max(all.cell, part.cell);
        all.logSpacingSum += part.logSpacingSum;
        all.logSpacingCount += part.logSpacingCount;
    }
    if (count <= nodePoints_ && all.roots.size() <= mostRoots) return all;

    geo::Box bounds;
    for (const TreeNode& child : all.roots) bounds.include(child.bounds);
    ThinnedPoints thinned = thinPoints(all.points, bounds, nodePoints_, all.cell);
    const uint64_t id = writeIndexNode(store_, thinned.points, all.roots);
    all.roots = {{id, bounds, thinned.cell, static_cast<uint32_t>(thinned.points.size())}};
    all.points = std::move(thinned.points);
    all.cell = thinned.cell;
    return all;
}

}  // namespace geodrape::models
