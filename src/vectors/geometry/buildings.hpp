#pragma once

#include "vectors/render_tile.hpp"

namespace geodrape::vectors {

/// A building up to this height is extruded within its style class's `wallsWithinM`; a taller one from farther away.
constexpr double usualBuildingM = 20;

/// A building's outline and heights, from which extrude() makes walls and a roof.
struct Extrusion {
    /// The outer ring first, then its holes, clipped to `cut`.
    std::span<const Ring> rings;
    /// The triangles that fill them.
    std::span<const glm::dvec2> roof;
    /// The clip rectangle. An edge along it gets no wall, since the building continues there.
    Rect cut;
    /// The heights of the walls' bottom and top, relative to the ground under the building.
    double footM;
    double topM;
    /// The index into RenderTile::buildings.
    uint16_t building;
    uint16_t drawStyle;
};

/// Adds triangles that run anticlockwise when seen from outside.
void extrude(const Extrusion& extrusion, std::vector<BuildingVertex>& vertices);

}  // namespace geodrape::vectors
