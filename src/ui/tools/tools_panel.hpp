#pragma once

#include "scene/tools/sculptor.hpp"
#include "scene/tools/surveyor.hpp"
#include "ui/dialogs/file_dialog.hpp"
#include "ui/tools/point_fields.hpp"
#include "ui/tools/survey_tool.hpp"

namespace geodrape {

/// The kind of survey that a letter key stands for.
std::optional<Measurement::Kind> toolOfKey(char letter);

/// The measuring tools, and the answer to the selected survey.
class ToolsPanel {
public:
    ToolsPanel(Workspace& workspace, SurveyTool& tool, Surveyor& surveyor, Sculptor& sculptor, FileDialog& dialog)
        : scene_(workspace.scene),
          loader_(workspace.loader),
          tool_(tool),
          surveyor_(surveyor),
          sculptor_(sculptor),
          dialog_(dialog) {}

    void show();
    /// These two are for the selected survey.
    void copyAnswer() const;
    void exportAnswer();

private:
    /// Null until the selected survey has one.
    const Finding* finding() const;
    const MapGrid* grid() const { return surveyor_.grid().get().get(); }
    void showTools();
    void showGrid();
    void showSettings(Measurement& measurement) const;
    void showFigures(const Answer& answer, bool details) const;
    void showAnswer(size_t survey);
    void askToWrite(const char* title, const char* name, const std::function<void(const std::string&)>& write);

    Scene& scene_;
    Loader& loader_;
    SurveyTool& tool_;
    Surveyor& surveyor_;
    Sculptor& sculptor_;
    FileDialog& dialog_;
    PointFields points_;
};

}  // namespace geodrape
