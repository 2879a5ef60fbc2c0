#include "ui/overlays/picture_overlay.hpp"

#include <algorithm>

#include "ui/gui.hpp"
#include "ui/overlays/map_marks.hpp"
#include "ui/overlays/overlays.hpp"
#include "ui/theme.hpp"
#include "ui/tools/measurement_marks.hpp"

namespace geodrape::ui {

void paintOverPicture(const scene::Scene& scene, const scene::Viewport& viewport,
                      const scene::MeasurementRunner& runner, const render::DepthPicker& picker, bool withMarks) {
    if (scene.credits().empty() && scene.measurements.empty() && !withMarks) return;
    const std::optional<glm::dvec3> middle =
        withMarks ? picker.pick(glm::dvec2(viewport.sizePx) / 2.0, 0) : std::nullopt;
    const std::unique_ptr<ImGuiContext, void (*)(ImGuiContext*)> outer(ImGui::GetCurrentContext(),
                                                                       ImGui::SetCurrentContext);
    ImGui::SetCurrentContext(nullptr);
    Gui gui;
    gui.beginFrame(viewport.sizePx, std::max(viewport.displayScale, static_cast<float>(viewport.sizePx.y) / 1080));
    showMeasurementMarks(scene, viewport, runner, std::nullopt);
    const glm::vec2 creditsPx = showCredits(scene, 0);
    const bool creditsReachMarks = creditsPx.x + em(15) > static_cast<float>(viewport.sizePx.x);
    if (withMarks) showMapMarks(scene, viewport, middle, {em(0.6F), em(0.6F) + (creditsReachMarks ? creditsPx.y : 0)});
    gui.paint();
}

}  // namespace geodrape::ui
