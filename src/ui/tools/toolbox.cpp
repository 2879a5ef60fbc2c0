#include "ui/tools/toolbox.hpp"

#include <imgui.h>
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include "ui/tools/edit_panel.hpp"
#include "ui/tools/profile_plot.hpp"
#include "ui/tools/survey_marks.hpp"

namespace geodrape {

using Kind = Measurement::Kind;

bool Toolbox::handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor) {
    return brushTool_.isInHand() ? brushTool_.handle(event, cursor) : surveyTool_.handle(event, cursor);
}

bool Toolbox::click(const glm::dvec2& pixel) {
    surveyTool_.click(pixel);
    return surveyTool_.kind().has_value();
}

void Toolbox::putAway() {
    surveyTool_.take(std::nullopt);
    brushTool_.setInHand(false);
}

void Toolbox::reset() {
    putAway();
    sculptor_.forgetHistory();
}

void Toolbox::takeNextBrush() {
    Brush::Tool& tool = brushTool_.brush().tool;
    if (brushTool_.isInHand())
        tool = tool == Brush::Tool::Grade ? Brush::Tool::Raise : static_cast<Brush::Tool>(static_cast<int>(tool) + 1);
    putAway();
    brushTool_.setInHand(true);
}

void Toolbox::runControlShortcut(char letter) {
    if (letter == 'z' && surveyTool_.isDrawing()) return surveyTool_.takeBackPoint();
    if (letter == 'z') ImGui::GetIO().KeyShift ? sculptor_.redo() : sculptor_.undo();
    if (letter == 'y') sculptor_.redo();
    if (letter == 'c') toolsPanel_.copyAnswer();
    if (letter != 'e') return;
    brushTool_.isInHand() || !surveyTool_.selected() ? exportEdits(sculptor_, dialog_) : toolsPanel_.exportAnswer();
}

const char* Toolbox::runShortcut(const KeyEvent& key) {
    constexpr double sizeStep = 1.25;
    if (key.control) {
        runControlShortcut(key.letter);
        return nullptr;
    }
    if (const std::optional<Kind> kind = toolOfKey(key.letter)) {
        putAway();
        surveyTool_.take(kind);
        return toolsTab;
    }
    if (key.letter == 'x') {
        takeNextBrush();
        return editTab;
    }
    switch (key.key) {
        case GLFW_KEY_ESCAPE: putAway(); break;
        case GLFW_KEY_ENTER:
        case GLFW_KEY_KP_ENTER: surveyTool_.finish(); break;
        case GLFW_KEY_BACKSPACE: surveyTool_.takeBackPoint(); break;
        case GLFW_KEY_LEFT_BRACKET: brushTool_.resize(1 / sizeStep); break;
        case GLFW_KEY_RIGHT_BRACKET: brushTool_.resize(sizeStep); break;
        case GLFW_KEY_DELETE:
            if (const auto selected = surveyTool_.selected()) surveyTool_.remove(*selected);
            break;
        default: break;
    }
    return nullptr;
}

void Toolbox::update() {
    sculptor_.update();
    surveyor_.update();
}

void Toolbox::showTools() {
    toolsPanel_.show();
    list_.show();
    if (surveyTool_.kind()) brushTool_.setInHand(false);
}

void Toolbox::showEdit() {
    showEditPanel(scene_, brushTool_, sculptor_, dialog_);
    if (brushTool_.isInHand()) surveyTool_.take(std::nullopt);
}

float Toolbox::showMarks(const std::optional<glm::dvec2>& cursor, float abovePx) {
    // A panel may have changed the measurements since the last update.
    update();
    const std::optional<size_t> selected = surveyTool_.selected();
    showSurveyMarks(scene_, surveyor_, selected);
    brushTool_.showOutline(cursor);
    if (!selected || !scene_.surveys[*selected].visible) return 0;
    const Finding& finding = surveyor_.findings()[*selected];
    if (finding.answer && (finding.asked.kind == Kind::Profile || finding.asked.kind == Kind::Route))
        return showProfilePlot(scene_, finding.answer->path, abovePx);
    return 0;
}

}  // namespace geodrape
