#pragma once

#include <functional>

#include "geo/camera.hpp"
#include "terrain/height_block.hpp"

namespace geodrape {

/// A node of one of the six quad-trees.
struct GroundCell {
    BlockId id;
    /// Its own or an ancestor's. Null for the bare ellipsoid.
    std::shared_ptr<const HeightBlock> heights;
    HeightRange range;
    /// Its four children follow one another; 0 for a leaf.
    size_t firstChild = 0;
    /// How far a leaf's triangles may stray from the heights, and sag under the ellipsoid.
    double errorM = 0;
    double sagM = 0;

    bool operator==(const GroundCell&) const = default;
};

/// The whole planet, in the detail that one view needs and that has loaded. Heights are true ones, not exaggerated.
struct Ground {
    /// The six faces first.
    std::vector<GroundCell> cells;

    double heightM(double latDeg, double lonDeg) const;
    /// False where the ground is the ellipsoid for want of data.
    bool hasData(double latDeg, double lonDeg) const;
    /// No narrower than the truth.
    HeightRange rangeOver(const GeoBox& box) const;
    HeightRange range() const;

    bool operator==(const Ground&) const = default;
};

struct GroundWish {
    View view;
    double exaggeration = 1;
    /// How far the triangles may stray from the heights on screen.
    double errorPx = 1;
    /// The widest that a block's cell may be on screen, where there is finer data.
    double cellPx = 4;
    size_t maxBlocks = SIZE_MAX;

    bool operator==(const GroundWish&) const = default;
};

struct BlockSupply {
    /// The finest pixel of any source on a block; infinite where there is none.
    std::function<double(const BlockId&)> finestPixelM;
    /// Null for a block that has not loaded.
    std::function<std::shared_ptr<const HeightBlock>(const BlockId&)> find;
};

struct GroundChoice {
    Ground ground;
    /// Loaded or not, the most needed first.
    std::vector<BlockId> blocks;
};

/// What is out of view is kept too, but coarser.
GroundChoice chooseGround(const GroundWish& wish, const BlockSupply& supply);

}  // namespace geodrape
