#include "ui/layers_panel.hpp"

#include <fmt/core.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include "base/text.hpp"
#include "scene/framing.hpp"
#include "ui/style_editor.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape {
namespace {

/// A checkbox and a name, leaving the cursor where so many icons fill the rest of the row.
void beginLayerRow(bool& visible, std::string_view name, int icons) {
    const float iconsAt =
        ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x - static_cast<float>(icons) * ImGui::GetFrameHeight();
    ImGui::Checkbox("##visible", &visible);
    tooltip("Show or hide");
    ImGui::SameLine();
    clippedText(name, iconsAt - ImGui::GetCursorPosX(), visible ? 0 : colours::muted);
    ImGui::SameLine(iconsAt);
}

bool nextIcon(Icon icon, std::string_view help, bool enabled = true) {
    ImGui::BeginDisabled(!enabled);
    const bool clicked = iconButton(icon, help);
    ImGui::EndDisabled();
    if (icon != Icon::Close) ImGui::SameLine(0, 0);
    return clicked;
}

}  // namespace

bool LayersPanel::show() {
    heading("Files");
    for (size_t i = 0; i < scene_.files.size();) {
        ImGui::PushID(static_cast<int>(scene_.files[i].id));
        if (showFile(scene_.files[i])) {
            ++i;
        } else {
            scene_.files.erase(scene_.files.begin() + static_cast<ptrdiff_t>(i));
            if (scene_.files.empty()) scene_.appearance.globe = true;
        }
        ImGui::PopID();
    }
    if (scene_.files.empty()) wrappedText("Drop a scan or a mesh on this window.", colours::muted);
    const bool open = ImGui::Button("Open…");

    heading("Maps");
    // The topmost first, as they lie.
    for (size_t i = scene_.maps.size(); i-- > 0;) {
        ImGui::PushID(static_cast<int>(scene_.maps[i].id));
        if (!showMap(i)) scene_.maps.erase(scene_.maps.begin() + static_cast<ptrdiff_t>(i));
        ImGui::PopID();
    }
    if (swap_) std::swap(scene_.maps[swap_->first], scene_.maps[swap_->second]);
    swap_.reset();
    showAddMap();
    ImGui::SameLine();
    checkRow("Globe", scene_.appearance.globe, "Off draws the files alone.");
    return open;
}

bool LayersPanel::showFile(FileLayer& file) {
    const ModelFacts& facts = file.model.facts;
    const Placement& placement = file.model.placement;
    beginLayerRow(file.visible, file.model.request.name, 2);
    if (nextIcon(Icon::Target, "Fly there")) navigator_.flyTo(frameBoxes({&placement.core, 1}, scene_));
    const bool stays = !nextIcon(Icon::Close, "Close", !file.growing);
    if (!file.visible) return stays;

    ImGui::Indent();
    const std::string size =
        fmt::format("{} {}{}", formatCount(facts.count), facts.kind == ModelKind::Cloud ? "points" : "triangles",
                    file.growing ? " so far" : "");
    const std::string place = !placement.known        ? ", with no known place"
                              : placement.crs.empty() ? ""
                                                      : ", " + placement.crs;
    clippedText(size + place, ImGui::GetContentRegionAvail().x, placement.known ? colours::muted : colours::warning);
    editStyle(file);
    if (!facts.warnings.empty() && ImGui::TreeNode("warnings", "Warnings (%zu)", facts.warnings.size())) {
        for (const std::string& warning : facts.warnings) wrappedText(warning, colours::warning);
        ImGui::TreePop();
    }
    ImGui::Unindent();
    ImGui::Spacing();
    return stays;
}

bool LayersPanel::showMap(size_t index) {
    MapLayer& map = scene_.maps[index];
    beginLayerRow(map.visible, map.name(), 4);
    if (nextIcon(Icon::Target, "Fly there", map.feed != nullptr)) {
        const MapInfo& info = map.feed->info();
        navigator_.flyTo(frameGround(info.focus.value_or(info.bounds), scene_));
    }
    if (nextIcon(Icon::Up, "Move up", index + 1 < scene_.maps.size())) swap_ = {index, index + 1};
    if (nextIcon(Icon::Down, "Move down", index > 0)) swap_ = {index, index - 1};
    const bool stays = !nextIcon(Icon::Close, "Remove");
    if (!map.visible) return stays;

    ImGui::Indent();
    if (map.feed) percentRow("Opacity", map.opacity, "How much it covers the maps under it.");
    if (const std::string problem = map.feed ? map.feed->status().problem : map.problem; !problem.empty())
        wrappedText(problem, colours::warning);
    ImGui::Unindent();
    return stays;
}

void LayersPanel::showAddMap() {
    if (ImGui::Button("Add a map…")) ImGui::OpenPopup("Add a map");
    ImGui::SetNextWindowSize({em(26), 0});
    if (!ImGui::BeginPopup("Add a map")) return;
    std::string chosen;
    for (const MapPreset& preset : mapPresets()) {
        ImGui::PushID(&preset);
        if (listRow(preset.title, preset.name, false)) chosen = preset.name;
        tooltip(preset.credit);
        ImGui::PopID();
    }
    ImGui::Separator();
    ImGui::SetNextItemWidth(-em(3.6F));
    const bool entered = ImGui::InputTextWithHint("##source", "A URL with {z}/{x}/{y}, TileJSON, or a path",
                                                  &newSource_, ImGuiInputTextFlags_EnterReturnsTrue);
    ImGui::SameLine();
    if (ImGui::Button("Add", {-FLT_MIN, 0}) || entered) chosen = trimmed(newSource_);
    if (!chosen.empty()) {
        loader_.openMap(chosen);
        ImGui::CloseCurrentPopup();
    }
    ImGui::EndPopup();
}

}  // namespace geodrape
