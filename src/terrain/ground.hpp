#pragma once

#include <functional>

#include "geo/camera.hpp"
#include "terrain/height_block.hpp"

namespace geodrape::terrain {

/// A node of the terrain's LOD quadtrees.
struct GroundNode {
    HeightBlockId id;
    /// The node's own height block (its grid of heights), or else an ancestor's. Null for the bare ellipsoid.
    std::shared_ptr<const HeightBlock> heights;
    HeightRange range;
    /// The index of the first of its four consecutive children, or 0 for a leaf.
    size_t firstChild = 0;
    /// A leaf's geometric error: how far its triangles may stray from the heights (`errorM`), and how far they may sag
    /// under the curved ellipsoid (`sagM`).
    double errorM = 0;
    double sagM = 0;

    bool operator==(const GroundNode&) const = default;
};

/// The terrain of the whole planet as six LOD quadtrees, one for each cube face, in the detail that one view needs and
/// that has loaded. Heights are not exaggerated.
struct Ground {
    /// All nodes. The first six are the roots.
    std::vector<GroundNode> nodes;

    double heightM(double latDeg, double lonDeg) const;
    /// False where no source has data.
    bool hasData(double latDeg, double lonDeg) const;
    /// A conservative bound on the heights within a box.
    HeightRange rangeOver(const geo::GeoBox& box) const;
    HeightRange range() const;

    bool operator==(const Ground&) const = default;
};

/// The view and the limits for which the terrain's LOD is selected.
struct GroundLodRequest {
    geo::View view;
    double exaggeration = 1;
    /// The screen-space error allowed between the triangles and the heights.
    double screenSpaceErrorPx = 1;
    /// The widest that a cell of a height block may be on screen, where there is finer data.
    double cellPx = 4;
    size_t maxBlocks = SIZE_MAX;

    bool operator==(const GroundLodRequest&) const = default;
};

/// What LOD selection needs to know of the data.
struct HeightBlockProvider {
    /// The smallest pixel size of any source within a block; infinite where there is none.
    std::function<double(const HeightBlockId&)> finestPixelM;
    /// Null for a block that has not loaded.
    std::function<std::shared_ptr<const HeightBlock>(const HeightBlockId&)> find;
};

/// The result of LOD selection.
struct GroundSelection {
    Ground ground;
    /// The height blocks that the view needs, loaded or not, in order of priority.
    std::vector<HeightBlockId> blocks;
};

/// Selects the terrain's LOD by screen-space error. What is out of view is kept too, but coarser.
GroundSelection selectGround(const GroundLodRequest& request, const HeightBlockProvider& provider);

}  // namespace geodrape::terrain
