#include "ui/panels/detail_panel.hpp"

#include <fmt/core.h>

#include "ui/enum_row.hpp"
#include "ui/number_text.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {

void showDetailPanel(scene::Scene& scene, scene::Viewport& viewport, const scene::FramePlanner& planner) {
    scene::DetailSettings& detail = scene.settings.detail;
    constexpr ImGuiSliderFlags logarithmic = ImGuiSliderFlags_Logarithmic;

    heading("Maps");
    sliderRow("Texel size", detail.texelPx, scene::DetailSettings::texelPxRange, "%.2f px",
              "The widest that a map's pixel may be on screen. Smaller is sharper, has smaller lettering, and takes "
              "more tiles.",
              logarithmic);
    sliderRow("Maximum zoom", detail.maxZoom, scene::DetailSettings::maxZoomRange, "%d",
              "No finer tiles are asked for.");
    constexpr auto filterings =
        std::to_array<Named<scene::Filtering>>({{scene::Filtering::Automatic, "Automatic"},
                                                {scene::Filtering::Bilinear, "Bilinear"},
                                                {scene::Filtering::Trilinear, "Trilinear"},
                                                {scene::Filtering::Anisotropic, "Anisotropic"}});
    enumRow("Filtering", detail.filtering, filterings,
            "How maps are smoothed at a slant. Automatic is anisotropic on a graphics card, and bilinear on a "
            "software renderer.");
    factRow("Selected",
            fmt::format("{} tiles, to zoom {}", planner.mapStats().selectedTiles, planner.mapStats().finestZoom));

    heading("Terrain");
    sliderRow("Shape error", detail.terrainErrorPx, scene::DetailSettings::terrainErrorRange, "%.2f px",
              "How far the triangles may stray from the heights on screen. Smaller takes more triangles.", logarithmic);
    sliderRow("Cell size", detail.terrainCellPx, scene::DetailSettings::terrainCellRange, "%.1f px",
              "Finer heights are loaded while their cells are wider than this. Smaller shades more finely.",
              logarithmic);
    factRow("Triangles", formatCount(planner.groundStats().triangles));

    heading("Clouds and meshes");
    sliderRow("Point budget", detail.pointBudgetMillions, scene::DetailSettings::pointBudgetRange, "%.1f million",
              "The most points and triangles in one frame.", logarithmic);
    sliderRow("Point spacing", detail.pointGapPx, scene::DetailSettings::pointGapRange, "%.1f px",
              "Finer points are loaded while the gaps between them are wider than this.");
    sliderRow("Point size", detail.pointSize, scene::DetailSettings::pointSizeRange, "%.2f ×",
              "At 1, points just close the gaps between them.", logarithmic);
    sliderRow("Edge shading", detail.edgeShading, scene::DetailSettings::edgeShadingRange, "%.1f ×",
              "Eye-dome lighting, which brings out edges and a cloud's shape.");
    const scene::FileStats& files = planner.fileStats();
    factRow("Points drawn", formatCount(files.drawnPoints));
    factRow("Triangles drawn", formatCount(files.drawnTriangles));

    heading("Look inside");
    bool frozen = viewport.frozenView.has_value();
    if (checkRow("Freeze the selection", frozen,
                 "Keeps the tiles and points chosen for this view, so that you can fly off and see them.")) {
        viewport.frozenView = frozen ? std::optional(viewport.view(scene)) : std::nullopt;
    }
    checkRow("Tint by zoom", detail.tintByZoom, "Gives each zoom a colour of its own.");
    checkRow("Tile borders", detail.tileBorders, "Outlines every tile.");
    ImGui::Spacing();
    if (ImGui::Button("Reset to defaults")) detail = {};
}

}  // namespace geodrape::ui
