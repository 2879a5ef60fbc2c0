#include "ui/panels/terrain_panel.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/camera/framing.hpp"
#include "scene/camera/ground_camera.hpp"
#include "terrain/ground.hpp"
#include "terrain/sources/height_source.hpp"
#include "tiles/sources/raster/raster_facts.hpp"
#include "ui/number_text.hpp"
#include "ui/panels/layer_rows.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

constexpr std::array<tiles::MapPreset, 1> terrainPresets{
    {{"world", "World terrain", "Public Terrarium tiles, mostly of 30 m"}}};

glm::vec2 rangeInView(const scene::Scene& scene, const scene::Viewport& viewport) {
    const geo::View view = viewport.view(scene);
    const geo::GeoBox around = geo::GeoBox::at(viewport.viewedGround(scene))
                                   .grownBy(viewport.clearanceM(scene) * view.sizePx().x / view.focalPx());
    const terrain::HeightRange range = viewport.seen.ground->rangeOver(around);
    return {range.lowestM, std::max(range.highestM, range.lowestM + 1)};
}

void showRasterNotes(const tiles::RasterFacts& raster) {
    if (ImGui::TreeNodeEx("How it is read", ImGuiTreeNodeFlags_NoTreePushOnOpen)) {
        for (const std::string& note : raster.notes) wrappedText(note, colours::muted);
    }
    for (const std::string& warning : raster.warnings) wrappedText(warning, colours::warning);
}

}  // namespace

void TerrainPanel::show() {
    heading("Sources");
    showEach(scene_.terrains, [this](scene::TerrainLayer& layer) { return showSource(layer); });
    if (scene_.terrains.empty())
        wrappedText("None, so the ground is the ellipsoid. Drop an elevation file here.", colours::muted);
    const std::string chosen =
        askForSource("Add heights…", terrainPresets, "A GeoTIFF, .hgt, grid file or tile URL", newSource_);
    if (!chosen.empty()) sources_.openTerrain(chosen);
    showShape();
    showAppearance();
}

bool TerrainPanel::showSource(scene::TerrainLayer& layer) {
    const terrain::HeightSource* heights = layer.heights.get();
    beginLayerRow(layer.visible, layer.name(), 2);
    if (nextIcon(Icon::Target, "Fly there", heights != nullptr))
        navigator_.flyTo(scene::aimAtGround(scene_, viewport_, heights->info.focus.value_or(heights->info.bounds),
                                            scene::terrainPitchDeg));
    const bool stays = !nextIcon(Icon::Close, "Remove");
    if (!layer.visible) return stays;

    ImGui::Indent();
    if (heights != nullptr) {
        const double resolutionM = heights->resolutionM(heights->info.bounds.middle().latDeg);
        factRow("Resolution", formatLength(resolutionM, scene_.settings.window.feet));
        checkRow("Add to the others", layer.adds,
                 "As detail or a correction. Otherwise the finer source wins where it has data.");
        if (const auto& raster = heights->info.raster) {
            showRasterNotes(*raster);
            if (layer.adds != heights->info.adds && raster->crs->own.crs.vertical.overEllipsoid.value_or(false)) {
                wrappedText(
                    "Its system says heights over the ellipsoid. The geoid is taken off unless it is opened "
                    "with #blend=add, and this box does not change that.",
                    colours::warning);
            }
        }
    }
    if (!layer.problem.empty()) wrappedText(layer.problem, colours::warning);
    ImGui::Unindent();
    return stays;
}

void TerrainPanel::showShape() {
    scene::Relief& relief = scene_.appearance.relief;
    heading("Shape");
    if (float times = relief.exaggeration;
        sliderRow("Exaggeration", times, scene::Relief::exaggerationRange, "%.1f ×",
                  "All heights are drawn times this, those of files too. Readings stay true.",
                  ImGuiSliderFlags_Logarithmic)) {
        scene::setExaggeration(scene_, viewport_, times);
    }
    checkRow("Sea floor", relief.seaFloor, "Leaves the sea out, where a source has its depths.");
}

void TerrainPanel::showAppearance() {
    scene::Relief& relief = scene_.appearance.relief;
    heading("Light");
    sliderRow("Sun from", relief.sunAzimuthDeg, scene::Relief::sunAzimuthRange, "%.0f°", "Clockwise from north.");
    sliderRow("Sun's height", relief.sunElevationDeg, scene::Relief::sunElevationRange, "%.0f°",
              "Over the horizon. A low sun brings out gentle slopes.");
    sliderRow("Shading", relief.shading, scene::Relief::strengthRange, "%.2f ×",
              "How strongly slopes are lit and shaded.");
    sliderRow("Haze", relief.haze, scene::Relief::strengthRange, "%.2f ×", "How much the air pales what is far away.");

    heading("Close-up");
    checkRow("Rock, grass, soil and snow", relief.closeUp,
             "Near the eye, by slope and height. It is invented, and no measurement sees it.");
    if (relief.closeUp) sliderRow("Snow line", relief.snowLineM, {0, 9000}, "%.0f m", "Snow lies over this height.");

    heading("Heights");
    checkRow("Contour lines", relief.contours, "Every fifth is bolder. Lines that would crowd fade out.");
    if (relief.contours) {
        sliderRow("Every", relief.contourM, scene::Relief::contourRange, "%.4g m",
                  "The height from one line to the next. Ctrl+click to type it.", ImGuiSliderFlags_Logarithmic);
    }
    checkRow("Tint by height", relief.tint, "From green through brown to white.");
    if (!relief.tint) return;
    glm::vec2& rangeM = relief.tintRangeM;
    sliderRow("Green at", rangeM.x, scene::Relief::tintRange, "%.0f m", "The height at the ramp's low end.");
    sliderRow("White at", rangeM.y, scene::Relief::tintRange, "%.0f m", "The height at the ramp's high end.");
    rangeM.y = std::max(rangeM.y, rangeM.x + 1);
    if (ImGui::Button("Fit to the view") && viewport_.seen.ground) rangeM = rangeInView(scene_, viewport_);
}

}  // namespace geodrape::ui
