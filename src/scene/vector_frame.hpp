#pragma once

#include "vectors/labels/label_placer.hpp"
#include "vectors/labels/typesetter.hpp"
#include "vectors/render_tile.hpp"
#include "vectors/style/draw_style.hpp"
#include "vectors/view/ground_perspective.hpp"

namespace geodrape::scene {

/// The areas and lines of one vector layer, as a frame drapes them.
struct DrapedLayer {
    std::vector<vectors::DrawStyle> drawStyles;
    std::vector<vectors::PlacedRenderTile> renderTiles;
    float opacity = 1;
    bool showsAreas = true;
    bool showsLines = true;

    bool operator==(const DrapedLayer&) const = default;
};

/// The vector layers that a frame draws into a texture and drapes over the surfaces, with that texture's projection.
struct VectorDrape {
    std::shared_ptr<const vectors::GroundPerspective> perspective;
    /// From the bottom of the stack up.
    std::vector<DrapedLayer> layers;

    bool operator==(const VectorDrape&) const = default;
};

/// A render tile (a map square of vector geometry) whose buildings are extruded.
struct PlacedRenderTile {
    vectors::PlacedRenderTile placed;
    /// For each building: x is the exaggerated height of its base, and y its own height, or 0 where a mesh or cloud
    /// replaces it.
    std::shared_ptr<const std::vector<glm::vec2>> floors;
    /// The index of its layer's first draw style in StandingBuildings.
    uint32_t firstDrawStyle = 0;

    bool operator==(const PlacedRenderTile&) const = default;
};

/// All extruded 3D buildings of a frame.
struct StandingBuildings {
    std::vector<vectors::DrawStyle> drawStyles;
    std::vector<PlacedRenderTile> renderTiles;

    bool operator==(const StandingBuildings&) const = default;
};

/// The labels that a frame draws, placed on the screen.
struct ShownLabels {
    /// Owns the images that the billboards refer to.
    std::shared_ptr<const vectors::Typesetter> typesetter;
    std::vector<vectors::Billboard> billboards;
};

}  // namespace geodrape::scene
