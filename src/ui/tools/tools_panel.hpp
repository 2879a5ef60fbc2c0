#pragma once

#include "scene/tools/sculptor.hpp"
#include "scene/tools/surveyor.hpp"
#include "ui/dialogs/file_dialog.hpp"
#include "ui/tools/point_fields.hpp"
#include "ui/tools/survey_tool.hpp"

namespace geodrape {

/// The kind of measurement that a letter key stands for.
std::optional<Measurement::Kind> toolOfKey(char letter);

/// The panel with the measuring tools, and the answer to the selected measurement.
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
    /// Copy or export the answer to the selected measurement.
    void copyAnswer() const;
    void exportAnswer();

private:
    /// The result of the selected measurement, or null.
    const Finding* finding() const;
    const MapGrid* grid() const { return surveyor_.grid().get().get(); }
    void showTools();
    void showGrid();
    void showSettings(Measurement& measurement) const;
    void showFigures(const Answer& answer, bool details) const;
    void showAnswer(size_t index);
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
