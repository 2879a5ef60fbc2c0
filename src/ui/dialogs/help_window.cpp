#include "ui/dialogs/help_window.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/measurement.hpp"
#include "base/version.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {

void showHelpWindow(bool& open, const render::Driver& driver) {
    if (!open) return;
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Appearing, {0.5F, 0.5F});
    ImGui::SetNextWindowSizeConstraints({em(32), 0}, {em(32), std::max(screen.y - em(7), em(6))});
    if (ImGui::Begin("Mouse and keys", &open, ImGuiWindowFlags_NoCollapse | ImGuiWindowFlags_AlwaysAutoResize)) {
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.5F), em(0.15F)});
        heading("Moving");
        factRow("Drag  Wheel", "Move the ground; come closer");
        factRow("Right-drag", "Orbit the point under the cursor; Shift-drag does too");
        factRow("Double-click", "Fly there");
        factRow("W A S D  Q E", "Fly forward, left, back, right, down, up; Shift is faster");
        factRow("K", "Walk at eye height, from where the cursor points");
        factRow("1  2  3", "The 2D, 2.5D and 3D views");
        factRow("F  N  G", "Frame the files; face north; go to coordinates");
        factRow("B  Shift+B", "Bookmark this view; fly through the bookmarks");
        heading("Measuring and editing");
        factRow("Click", "Show a vector feature's attributes, and measure a polygon");
        for (const analysis::ToolFacts& tool : analysis::allTools())
            factRow(std::string(1, tool.key).c_str(), tool.purpose);
        factRow("Enter  Esc", "End the line; put the tool away");
        factRow("Backspace  Del", "Take a point back; remove the measurement");
        factRow("Ctrl+C  Ctrl+E", "Copy the answer; save it as a file");
        factRow("X  [  ]", "The next terrain brush; smaller; larger");
        factRow("Ctrl+Z  Ctrl+Y", "Undo and redo a stroke");
        heading("Files");
        factRow("Ctrl+O  Ctrl+N", "Open files or a project; start a new one");
        factRow("Ctrl+S", "Save the project; with Shift, under another name");
        factRow("F12  P", "Take a screenshot; show or hide the panels");
        factRow("Ctrl+Q", "Quit");
        ImGui::PopStyleVar();
        ImGui::Separator();
        wrappedText(fmt::format("geodrape {} on {}", version(), driver.name), colours::muted);
    }
    ImGui::End();
}

}  // namespace geodrape::ui
