#pragma once

#include <memory>

#include "geo/mercator.hpp"
#include "vectors/geometry/strokes.hpp"
#include "vectors/labels/label.hpp"

namespace geodrape::vectors {

/// The vectors' LOD rule: a RenderTile is replaced by its children before it is wider on screen than this, in logical
/// pixels.
constexpr double maxRenderTilePx = 640;
constexpr int maxRenderTileZoom = 23;

/// The smallest style distance (which stands in for zoom; see DisplayView) at which a render tile is drawn.
double nearestDistanceM(geo::TileId renderTile);

/// A vertex of an area's triangles.
struct FillVertex {
    /// From 0 to 1 across the render tile.
    glm::vec2 at;
    VertexStyle vertexStyle;
};
static_assert(sizeof(FillVertex) == 16);

struct BuildingVertex {
    enum Part : uint8_t { Roof, WallTop, WallFoot };

    glm::vec2 at;
    /// The height in decimetres above the building's floor (the ground under it). Walls reach below the floor, in case
    /// the ground slopes away.
    int16_t heightDm;
    /// The index into RenderTile::buildings.
    uint16_t building;
    uint16_t drawStyle;
    /// Where a wall faces, in 256ths of a turn clockwise from north.
    uint8_t facing;
    Part part;
};
static_assert(sizeof(BuildingVertex) == 16);

/// The bounds and height of one extruded building.
struct Building {
    /// The bounds in normalised Mercator coordinates. They cover the whole building, which may reach into other render
    /// tiles.
    Rect bounds;
    float heightM;
};

/// The vertices and labels of one square of the Mercator quadtree, ready to draw. It is cut from a source tile of the
/// same or a coarser zoom, or from a whole file. Immutable.
struct RenderTile {
    /// The first fill vertices cover the whole render tile with its backdrop (the style's background fill).
    static constexpr size_t backdropVertices = 6;

    geo::TileId tile;
    /// Triangles, in drawing order.
    std::vector<FillVertex> fills;
    /// Triangle strips, in drawing order: the anti-aliasing fringes of the fills, opaque lines, and translucent lines.
    std::vector<StrokeVertex> fringes;
    std::vector<StrokeVertex> strokes;
    std::vector<StrokeVertex> translucentStrokes;
    /// The triangles of the buildings' walls and roofs.
    std::vector<BuildingVertex> walls;
    std::vector<Building> buildings;
    std::vector<std::shared_ptr<const Label>> labels;
    /// Whether its source tile matches the style's schema. If not, its backdrop is that of an empty tile.
    bool hasBackdrop = false;
    size_t brokenFeatures = 0;

    size_t vertexBytes() const;
    /// The memory used, including the GPU's copy.
    size_t bytes() const;
};

/// A render tile as one frame draws it: whole, or a part of it in place of a finer one that is not built yet.
struct PlacedRenderTile {
    std::shared_ptr<const RenderTile> renderTile;
    /// The square to draw: the render tile's own, or a descendant's.
    geo::TileId part;
    /// Which world copy it is drawn in: the number of whole map widths to add to its x, to bring it beside the eye.
    int wrap = 0;
    bool showsBackdrop = false;
    /// The clip rectangle in Mercator: `part`, cut to the bounds of a street map so that its backdrop does not hide the
    /// maps outside them.
    Rect shown;

    bool operator==(const PlacedRenderTile&) const = default;
};

}  // namespace geodrape::vectors
