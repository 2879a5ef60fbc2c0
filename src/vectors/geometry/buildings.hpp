#pragma once

#include "vectors/block.hpp"

namespace geodrape {

/// A building of this height, or a lower one, rises within its class's distance; a taller one from farther away.
constexpr double usualBuildingM = 20;

struct Extrusion {
    /// The outer ring first, then its holes, clipped to `cut`.
    std::span<const Ring> rings;
    /// The triangles that fill them.
    std::span<const glm::dvec2> roof;
    /// An edge along it is no wall, since the building goes on there.
    Rect cut;
    double footM;
    double topM;
    uint16_t building;
    uint16_t ink;
};

/// Adds triangles that run anticlockwise when seen from outside.
void extrude(const Extrusion& extrusion, std::vector<BuildingVertex>& vertices);

}  // namespace geodrape
