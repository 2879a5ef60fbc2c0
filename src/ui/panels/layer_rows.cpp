#include "ui/panels/layer_rows.hpp"

#include <imgui_stdlib.h>

#include "base/text.hpp"
#include "ui/theme.hpp"

namespace geodrape::ui {

void beginLayerRow(bool& visible, std::string_view name, int icons) {
    const float iconsAt =
        ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x - static_cast<float>(icons) * ImGui::GetFrameHeight();
    ImGui::Checkbox("##visible", &visible);
    tooltip("Show or hide");
    ImGui::SameLine();
    clippedText(name, iconsAt - ImGui::GetCursorPosX(), visible ? 0 : colours::muted);
    ImGui::SameLine(iconsAt);
}

bool nextIcon(Icon icon, std::string_view help, bool enabled) {
    ImGui::BeginDisabled(!enabled);
    const bool clicked = iconButton(icon, help);
    ImGui::EndDisabled();
    if (icon != Icon::Close) ImGui::SameLine(0, 0);
    return clicked;
}

std::string askForSource(const char* button, std::span<const tiles::MapPreset> presets, const char* hint,
                         std::string& typed) {
    if (ImGui::Button(button)) ImGui::OpenPopup(button);
    ImGui::SetNextWindowSize({em(26), 0});
    if (!ImGui::BeginPopup(button)) return {};
    std::string chosen;
    for (const tiles::MapPreset& preset : presets) {
        ImGui::PushID(&preset);
        if (listRow(preset.title, preset.name, false)) chosen = preset.name;
        tooltip(preset.credit);
        ImGui::PopID();
    }
    ImGui::Separator();
    ImGui::SetNextItemWidth(-em(3.6F));
    const bool entered = ImGui::InputTextWithHint("##source", hint, &typed, ImGuiInputTextFlags_EnterReturnsTrue);
    ImGui::SameLine();
    if (ImGui::Button("Add", {-FLT_MIN, 0}) || entered) chosen = trimmed(typed);
    if (!chosen.empty()) ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
    return chosen;
}

}  // namespace geodrape::ui
