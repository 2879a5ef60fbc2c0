#pragma once

#include "vectors/view/surfaces.hpp"

namespace geodrape {

/// A tile in the copy of the map that lies round the eye.
struct SeenTile {
    TileId tile;
    /// Whole map widths to add to its x.
    int wrap = 0;

    auto operator<=>(const SeenTile&) const = default;
};

/// What a view sees of the surfaces, whether or not something nearer hides it.
struct GroundInView {
    struct Cell {
        SeenTile at;
        /// With the roofs that may stand on it.
        HeightSpan span;
    };
    /// The eye's foot, in Mercator. The drape measures from it, up to half the map to either side.
    glm::dvec2 foot{0};
    /// They cover it, each at the zoom that suits its distance. The nearest first.
    std::vector<SeenTile> blocks;
    /// They cover it more closely.
    std::vector<Cell> cells;
};

/// `roofsM` is how far buildings may rise over the surfaces. `coarsening` times the usual size is allowed to a block.
GroundInView findGroundInView(const Sight& sight, const Surfaces& surfaces, double roofsM, double coarsening = 1);

}  // namespace geodrape
