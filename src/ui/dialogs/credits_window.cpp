#include "ui/dialogs/credits_window.hpp"

#include <fmt/core.h>

#include "base/assets.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

void showTables(std::string_view markdown) {
    if (!ImGui::BeginTable("works", 3, ImGuiTableFlags_SizingStretchProp | ImGuiTableFlags_RowBg)) return;
    ImGui::TableSetupColumn("work", 0, 5);
    ImGui::TableSetupColumn("use", 0, 4);
    ImGui::TableSetupColumn("licence", 0, 3);
    bool isInBody = false;
    for (const std::string_view line : split(markdown, '\n')) {
        if (line.starts_with("## ")) {
            ImGui::TableNextRow();
            ImGui::TableNextColumn();
            heading(line.substr(3));
        } else if (isInBody && line.starts_with('|')) {
            ImGui::TableNextRow();
            for (const std::string_view cell : split(line.substr(1, line.size() - 2), '|')) {
                ImGui::TableNextColumn();
                wrappedText(trimmed(cell), ImGui::TableGetColumnIndex() == 0 ? 0 : colours::muted);
            }
        }
        isInBody = line.starts_with("|-") || (isInBody && line.starts_with('|'));
    }
    ImGui::EndTable();
}

}  // namespace

void showCreditsWindow(bool& open) {
    if (!open) return;
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Appearing, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({em(40), 0.75F * screen.y});
    if (ImGui::Begin("Credits", &open, ImGuiWindowFlags_NoCollapse | ImGuiWindowFlags_NoResize)) {
        wrappedText(
            fmt::format("geodrape {}, © the geodrape authors, is free software under the MIT licence.", version()));
        showTables(findAsset("credits.md").value());
    }
    ImGui::End();
}

}  // namespace geodrape::ui
