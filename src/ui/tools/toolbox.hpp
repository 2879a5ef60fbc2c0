#pragma once

#include "ui/tools/brush_tool.hpp"
#include "ui/tools/measurement_list.hpp"
#include "ui/tools/tools_panel.hpp"

namespace geodrape {

/// Measuring and editing: the two tools, of which one at most is in hand, their keys, panels and marks.
class Toolbox {
public:
    static constexpr const char* toolsTab = "Tools";
    static constexpr const char* editTab = "Edit";

    Toolbox(Workspace& workspace, FileDialog& dialog, const Picker& pick)
        : scene_(workspace.scene),
          dialog_(dialog),
          surveyor_(scene_, workspace.services),
          sculptor_(workspace),
          surveyTool_(scene_, surveyor_, pick),
          brushTool_(scene_, sculptor_, pick),
          list_(workspace, surveyTool_, surveyor_, dialog),
          toolsPanel_(workspace, surveyTool_, surveyor_, sculptor_, dialog) {}

    /// `cursor` is empty while the panels have the mouse. Returns whether the camera must not see the event.
    bool handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor);
    /// Returns whether a tool had a use for it.
    bool click(const glm::dvec2& pixel);
    /// Returns the tab that is to show, or null.
    const char* runShortcut(const KeyEvent& key);
    void putAway();
    /// For a scene that has become another.
    void reset();
    const Surveyor& surveyor() const { return surveyor_; }
    MeasurementList& measurements() { return list_; }
    /// The one that places are shown and typed in, or null.
    const MapGrid* grid() const { return surveyor_.grid().get().get(); }
    /// Before the frame is planned.
    void update();
    bool isExporting() const { return sculptor_.isExporting(); }
    bool busy() const { return surveyor_.busy() || sculptor_.progress() != nullptr; }

    void showTools();
    void showEdit();
    /// Returns how much of the picture's foot they cover, over `abovePx`.
    float showMarks(const std::optional<glm::dvec2>& cursor, float abovePx);

private:
    void runControlShortcut(char letter);
    void takeNextBrush();

    Scene& scene_;
    FileDialog& dialog_;
    Surveyor surveyor_;
    Sculptor sculptor_;
    SurveyTool surveyTool_;
    BrushTool brushTool_;
    MeasurementList list_;
    ToolsPanel toolsPanel_;
};

}  // namespace geodrape
