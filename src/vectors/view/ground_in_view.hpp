#pragma once

#include "vectors/view/surfaces.hpp"

namespace geodrape::vectors {

/// A tile in one of the world copies to the west or east, so that the map is continuous round the eye.
struct WrappedTile {
    geo::TileId tile;
    /// The index of the world copy: the number of whole map widths to add to the tile's x.
    int wrap = 0;

    auto operator<=>(const WrappedTile&) const = default;
};

/// The parts of the map that lie in the view frustum, whether or not something nearer hides them.
struct GroundInView {
    struct Cell {
        WrappedTile at;
        /// Its range of heights, including any buildings.
        HeightSpan span;
    };
    /// The point under the eye, in normalised Mercator coordinates. Tiles are listed up to half the world to its west
    /// and east.
    glm::dvec2 foot{0};
    /// The map squares to draw vector geometry for (see RenderTile). They cover the view, each at the LOD that suits
    /// its distance. The nearest come first.
    std::vector<WrappedTile> renderTiles;
    /// Smaller tiles, which bound the visible ground more tightly.
    std::vector<Cell> cells;
};

/// `roofsM` is how far buildings may rise over the surfaces. `coarsening` multiplies maxRenderTilePx, the widest that a
/// render tile may be on screen.
GroundInView findGroundInView(const DisplayView& display, const DrapeSurfaces& surfaces, double roofsM,
                              double coarsening = 1);

}  // namespace geodrape::vectors
