#include "ui/overlays/view_controls.hpp"

#include <fmt/format.h>

#include <glm/geometric.hpp>

#include "ui/number_text.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

void showArrow(const geo::View& view, const glm::dvec3& at, const glm::dvec3& ahead) {
    if (view.depthOf(at) <= 0 || view.depthOf(ahead) <= 0) return;
    const glm::vec2 middle = view.project(at);
    const glm::vec2 forward = glm::normalize(view.project(ahead) - view.project(at) + glm::dvec2(0, -1e-9));
    const auto point = [&](float right, float on) {
        const glm::vec2 px = middle + (glm::vec2(-forward.y, forward.x) * right + forward * on) * em(1);
        return ImVec2(px.x, px.y);
    };
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    list.AddCircleFilled(point(0, 0), em(1.2F), IM_COL32(0, 0, 0, 50));
    list.AddCircleFilled(point(0, 0), em(1.08F), IM_COL32_WHITE);
    // From the notch, which sees every other corner.
    const std::array corners{point(0, -0.25F), point(-0.55F, -0.55F), point(0, 0.8F), point(0.55F, -0.55F)};
    list.AddConvexPolyFilled(corners.data(), corners.size(), IM_COL32(26, 115, 232, 255));
}

}  // namespace

void showViewModes(const scene::Scene& scene, scene::ViewDirector& director) {
    struct Choice {
        scene::ViewMode mode;
        const char* name;
        const char* help;
    };
    static constexpr std::array<Choice, 3> choices{
        {{scene::ViewMode::Flat, "2D", "From straight above, with no perspective (1)"},
         {scene::ViewMode::Tilted, "2.5D", "At a fixed tilt (2)"},
         {scene::ViewMode::Free, "3D", "Free (3)"}}};
    ImGui::SameLine(ImGui::GetWindowWidth() - em(9));
    for (const auto& [mode, name, help] : choices) {
        ImGui::PushStyleColor(ImGuiCol_Button, mode == scene.viewMode ? ImGui::GetColorU32(ImGuiCol_ButtonActive) : 0);
        if (ImGui::Button(name, {em(2.8F), 0})) director.setMode(mode);
        ImGui::PopStyleColor();
        tooltip(help);
        ImGui::SameLine(0, 0);
    }
}

void showJourney(const scene::Scene& scene, const scene::Viewport& viewport, scene::ViewDirector& director,
                 float abovePx) {
    scene::Journey* journey = director.journey();
    if (journey == nullptr) return;
    showArrow(viewport.view(scene), director.traveller()->first, director.traveller()->second);

    const ImVec2 displayPx = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos(
        {(displayPx.x + static_cast<float>(viewport.coveredPx)) / 2, displayPx.y - abovePx - em(0.6F)},
        ImGuiCond_Always, {0.5F, 1});
    ImGui::Begin("Journey", nullptr, overlayFlags);
    const double lengthM = journey->track.lengthM();
    if (ImGui::Button(journey->isPaused ? "Go###pause" : "Pause###pause", {em(3.8F), 0})) {
        if (journey->alongM >= lengthM) journey->alongM = 0;
        journey->isPaused = !journey->isPaused;
    }
    ImGui::SameLine();
    ImGui::SetNextItemWidth(em(13));
    const double startM = 0;
    const bool feet = scene.settings.window.feet;
    // Lengths hold no percent sign, so this is a format with nothing to fill in.
    const std::string place = fmt::format("{} of {}", formatLength(journey->alongM, feet), formatLength(lengthM, feet));
    ImGui::SliderScalar("##along", ImGuiDataType_Double, &journey->alongM, &startM, &lengthM, place.c_str(),
                        ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat);
    ImGui::SameLine();
    ImGui::SetNextItemWidth(em(7));
    ImGui::SliderFloat("##speed", &journey->speedKmPerH, scene::Journey::speedRange.least,
                       scene::Journey::speedRange.most, "%.0f km/h",
                       ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp);
    ImGui::SameLine();
    if (iconButton(Icon::Close, "Stop following (Esc)")) director.stopFollowing();
    ImGui::End();
}

}  // namespace geodrape::ui
