#pragma once

#include <memory>

#include "geo/mercator.hpp"
#include "vectors/geometry/strokes.hpp"
#include "vectors/labels/label.hpp"

namespace geodrape {

/// A block gives way to its children before it is wider than this, in pixels of an ordinary display.
constexpr double widestBlockPx = 640;
constexpr int finestBlockZoom = 23;

/// The least style distance at which a block is drawn.
double nearestDistanceM(TileId block);

struct FillVertex {
    /// From 0 to 1 across the block.
    glm::vec2 at;
    Pen pen;
};
static_assert(sizeof(FillVertex) == 16);

struct BuildingVertex {
    enum Part : uint8_t { Roof, WallTop, WallFoot };

    glm::vec2 at;
    /// Over the building's floor. A wall reaches under it, in case the ground falls away.
    int16_t heightDm;
    uint16_t building;
    uint16_t ink;
    /// Where a wall faces, in 256ths of a turn clockwise from north.
    uint8_t facing;
    Part part;
};
static_assert(sizeof(BuildingVertex) == 16);

struct Building {
    /// In Mercator, and of the whole building, which may reach into other blocks.
    Rect bounds;
    float heightM;
};

/// One square of the quad-tree, ready to draw. It never changes.
struct VectorBlock {
    /// The first fill vertices cover the whole block with its backdrop.
    static constexpr size_t backdropVertices = 6;

    TileId tile;
    /// Triangles, the lowest first.
    std::vector<FillVertex> fills;
    /// Triangle strips, the lowest first: the edges of the fills, opaque lines, and translucent lines.
    std::vector<StrokeVertex> fringes;
    std::vector<StrokeVertex> strokes;
    std::vector<StrokeVertex> veils;
    /// Triangles.
    std::vector<BuildingVertex> walls;
    std::vector<Building> buildings;
    std::vector<std::shared_ptr<const Label>> labels;
    /// Whether its tile is of the style's schema. Else its backdrop is the one that an empty tile would have.
    bool hasBackdrop = false;
    size_t brokenFeatures = 0;

    size_t vertexBytes() const;
    /// With the GPU's copy.
    size_t bytes() const;
};

/// A block, or the part of one that stands in for a finer block.
struct PlacedBlock {
    std::shared_ptr<const VectorBlock> block;
    /// The block's own tile, or one within it.
    TileId part;
    /// Whole map widths to add to its x, to bring it beside the eye.
    int wrap = 0;
    bool showsBackdrop = false;
    /// In Mercator: the part, less what lies outside the bounds of a street map. Its backdrop would hide the maps
    /// there.
    Rect shown;

    bool operator==(const PlacedBlock&) const = default;
};

}  // namespace geodrape
