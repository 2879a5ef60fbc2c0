#include "ui/tools/toolbox.hpp"

#include <imgui.h>
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include "ui/tools/edit_panel.hpp"
#include "ui/tools/measurement_marks.hpp"
#include "ui/tools/profile_plot.hpp"

namespace geodrape::ui {

using Kind = analysis::Measurement::Kind;

bool Toolbox::handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor) {
    return brushTool_.isActive() ? brushTool_.handle(event, cursor) : measureTool_.handle(event, cursor);
}

bool Toolbox::click(const glm::dvec2& pixel) {
    measureTool_.click(pixel);
    return measureTool_.kind().has_value();
}

void Toolbox::deactivateTools() {
    measureTool_.setKind(std::nullopt);
    brushTool_.setActive(false);
}

void Toolbox::reset() {
    deactivateTools();
    editor_.forgetHistory();
}

void Toolbox::takeNextBrush() {
    analysis::Brush::Tool& tool = brushTool_.brush().tool;
    if (brushTool_.isActive()) tool = nextBrush(tool);
    deactivateTools();
    brushTool_.setActive(true);
}

void Toolbox::runControlShortcut(char letter) {
    if (letter == 'z' && measureTool_.isDrawing()) return measureTool_.takeBackPoint();
    if (letter == 'z') ImGui::GetIO().KeyShift ? editor_.redo() : editor_.undo();
    if (letter == 'y') editor_.redo();
    if (letter == 'c') toolsPanel_.copyAnswer();
    if (letter != 'e') return;
    brushTool_.isActive() || !measureTool_.selected() ? exportEdits(editor_, dialog_) : toolsPanel_.exportAnswer();
}

const char* Toolbox::runShortcut(const KeyEvent& key) {
    constexpr double sizeStep = 1.25;
    if (key.control) {
        runControlShortcut(key.letter);
        return nullptr;
    }
    if (const std::optional<Kind> kind = toolOfKey(key.letter)) {
        deactivateTools();
        measureTool_.setKind(kind);
        return toolsTab;
    }
    if (key.letter == 'x') {
        takeNextBrush();
        return editTab;
    }
    switch (key.key) {
        case GLFW_KEY_ESCAPE: deactivateTools(); break;
        case GLFW_KEY_ENTER:
        case GLFW_KEY_KP_ENTER: measureTool_.finish(); break;
        case GLFW_KEY_BACKSPACE: measureTool_.takeBackPoint(); break;
        case GLFW_KEY_LEFT_BRACKET: brushTool_.resize(1 / sizeStep); break;
        case GLFW_KEY_RIGHT_BRACKET: brushTool_.resize(sizeStep); break;
        case GLFW_KEY_DELETE:
            if (const auto selected = measureTool_.selected()) measureTool_.remove(*selected);
            break;
        default: break;
    }
    return nullptr;
}

void Toolbox::update() {
    editor_.update();
    runner_.update();
}

void Toolbox::showTools() {
    toolsPanel_.show();
    list_.show();
    if (measureTool_.kind()) brushTool_.setActive(false);
}

void Toolbox::showEdit() {
    showEditPanel(scene_, brushTool_, editor_, dialog_);
    if (brushTool_.isActive()) measureTool_.setKind(std::nullopt);
}

float Toolbox::showMarks(const std::optional<glm::dvec2>& cursor, float abovePx) {
    // A panel may have changed the measurements since the last update.
    update();
    const std::optional<size_t> selected = measureTool_.selected();
    showMeasurementMarks(scene_, viewport_, runner_, selected);
    brushTool_.showOutline(cursor);
    if (!selected || !scene_.measurements[*selected].visible) return 0;
    const scene::MeasurementResult& result = runner_.results()[*selected];
    if (result.answer && (result.asked.kind == Kind::Profile || result.asked.kind == Kind::Route))
        return showProfilePlot(scene_, viewport_, result.answer->path, abovePx);
    return 0;
}

}  // namespace geodrape::ui
