#include "ui/panels/layers_panel.hpp"

#include <fmt/core.h>
#include <imgui.h>

#include "scene/camera/framing.hpp"
#include "scene/camera/ground_camera.hpp"
#include "ui/number_text.hpp"
#include "ui/panels/layer_rows.hpp"
#include "ui/panels/style_editor.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {

bool LayersPanel::show() {
    heading("Files");
    const bool hadFiles = !scene_.files.empty();
    showEach(scene_.files, [this](scene::FileLayer& file) { return showFile(file); });
    if (hadFiles && scene_.files.empty()) scene_.appearance.globe = true;
    if (scene_.files.empty()) wrappedText("Drop a scan or a mesh on this window.", colours::muted);
    const bool open = ImGui::Button("Open…");

    vectors_.show();

    heading("Maps");
    // The topmost first, as they lie.
    for (size_t i = scene_.maps.size(); i-- > 0;) {
        ImGui::PushID(static_cast<int>(scene_.maps[i].id));
        if (!showMap(i)) scene_.maps.erase(scene_.maps.begin() + static_cast<ptrdiff_t>(i));
        ImGui::PopID();
    }
    if (swap_) std::swap(scene_.maps[swap_->first], scene_.maps[swap_->second]);
    swap_.reset();
    const std::string chosen =
        askForSource("Add a map…", tiles::mapPresets(), "A URL with {z}/{x}/{y}, TileJSON, or a path", newSource_);
    if (!chosen.empty()) sources_.openMap(chosen);
    ImGui::SameLine();
    checkRow("Globe", scene_.appearance.globe, "Off draws the files alone.");
    return open;
}

bool LayersPanel::showFile(scene::FileLayer& file) {
    const models::ModelFacts& facts = file.model.facts;
    const models::Placement& placement = file.model.placement;
    beginLayerRow(file.visible, file.model.request.name, 2);
    if (nextIcon(Icon::Target, "Fly there", file.visible))
        navigator_.flyTo(scene::frameFiles(scene_, viewport_, {&file.id, 1}));
    const bool stays = !nextIcon(Icon::Close, "Close", !file.isPreview);
    if (!file.visible) return stays;

    ImGui::Indent();
    const std::string size =
        fmt::format("{} {}{}", formatCount(facts.count),
                    facts.kind == models::ModelKind::Cloud ? "points" : "triangles", file.isPreview ? " so far" : "");
    const std::string place = !placement.known        ? ", with no known place"
                              : placement.crs.empty() ? ""
                                                      : ", " + placement.crs;
    clippedText(size + place, ImGui::GetContentRegionAvail().x, placement.known ? colours::muted : colours::warning);
    editStyle(file, scene_.settings.window.feet);
    if (!facts.warnings.empty() && ImGui::TreeNode("warnings", "Warnings (%zu)", facts.warnings.size())) {
        for (const std::string& warning : facts.warnings) wrappedText(warning, colours::warning);
        ImGui::TreePop();
    }
    ImGui::Unindent();
    ImGui::Spacing();
    return stays;
}

bool LayersPanel::showMap(size_t index) {
    scene::MapLayer& map = scene_.maps[index];
    beginLayerRow(map.visible, map.name(), 4);
    if (nextIcon(Icon::Target, "Fly there", map.tileSource != nullptr)) {
        const tiles::MapInfo& info = map.tileSource->info();
        navigator_.flyTo(scene::aimAtGround(scene_, viewport_, info.focus.value_or(info.bounds)));
    }
    if (nextIcon(Icon::Up, "Move up", index + 1 < scene_.maps.size())) swap_ = {index, index + 1};
    if (nextIcon(Icon::Down, "Move down", index > 0)) swap_ = {index, index - 1};
    const bool stays = !nextIcon(Icon::Close, "Remove");
    if (!map.visible) return stays;

    ImGui::Indent();
    if (map.tileSource) percentRow("Opacity", map.opacity, "How much it covers the maps under it.");
    if (const std::string problem = map.tileSource ? map.tileSource->status().problem : map.problem; !problem.empty())
        wrappedText(problem, colours::warning);
    ImGui::Unindent();
    return stays;
}

}  // namespace geodrape::ui
