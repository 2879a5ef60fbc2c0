#include "ui/overlays/welcome_card.hpp"

#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {

WelcomeCard::Action WelcomeCard::show(const scene::Scene& scene, bool isLoading, float abovePx) {
    constexpr double lowestEyeM = 4e6;
    isDismissed_ |= !scene.files.empty() || !scene.vectors.empty() || scene.camera.eye.heightM < lowestEyeM ||
                    scene.appearance.flat;
    if (isDismissed_ || isLoading) return Action::None;

    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({screen.x - em(0.6F), screen.y - abovePx - em(0.6F)}, ImGuiCond_Always, {1, 1});
    ImGui::SetNextWindowSize({em(19), 0});
    ImGui::Begin("Welcome", nullptr, overlayFlags);
    const float closeAt = ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x - ImGui::GetFrameHeight();
    ImGui::AlignTextToFramePadding();
    text("Drop a file on this window", colours::accent);
    ImGui::SameLine(closeAt);
    isDismissed_ = iconButton(Icon::Close, "Close");
    wrappedText(
        "A scan, a mesh, an orthophoto, elevation, a track or a project opens in its true place. Or drag the "
        "Earth, turn the wheel to come closer, and press G to go to coordinates.");
    Action action = Action::None;
    if (gridButton("Open…", false, 0, 3, "Ctrl+O")) action = Action::Open;
    if (gridButton("Demo", false, 1, 3, "A generated island, with a cloud and a mesh")) action = Action::Demo;
    if (gridButton("Keys", false, 2, 3, "F1")) action = Action::Help;
    ImGui::End();
    return action;
}

}  // namespace geodrape::ui
