#include "ui/dialogs/help_window.hpp"

#include <fmt/core.h>

#include "base/version.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape {

void showHelpWindow(bool& open, const Driver& driver) {
    if (!open) return;
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Appearing, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({em(30), 0});
    if (ImGui::Begin("Mouse and keys", &open, ImGuiWindowFlags_NoCollapse | ImGuiWindowFlags_NoResize)) {
        factRow("Drag", "Move the ground");
        factRow("Right-drag", "Orbit the point under the cursor; Shift-drag does too");
        factRow("Wheel", "Closer or further");
        factRow("Click", "Show a vector feature's attributes");
        factRow("Double-click", "Fly there");
        factRow("W A S D", "Fly forward, left, back and right; Shift is faster");
        factRow("Q  E", "Fly down and up");
        factRow("K", "Walk at eye height, from where the cursor points");
        factRow("I  L  R  V", "Measure a point, a distance, an area, a volume");
        factRow("H  O  U  T", "A profile, a line of sight, a viewshed, a route");
        factRow("X", "The next brush that shapes the terrain; Ctrl+Z undoes");
        factRow("Esc", "Put the tool away");
        factRow("1  2  3", "The 2D, 2.5D and 3D views");
        factRow("F", "Frame the files");
        factRow("N", "Face north");
        factRow("P", "Show or hide the panels");
        factRow("G", "Go to coordinates or a link");
        factRow("B  Shift+B", "Bookmark this view; fly through the bookmarks");
        factRow("F12", "Take a screenshot");
        factRow("Ctrl+O  Ctrl+N", "Open files or a project; start a new one");
        factRow("Ctrl+S", "Save the project; with Shift, under another name");
        factRow("Ctrl+Q", "Quit");
        ImGui::Separator();
        wrappedText(fmt::format("geodrape {} on {}", version(), driver.name), colours::muted);
    }
    ImGui::End();
}

}  // namespace geodrape
