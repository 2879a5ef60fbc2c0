#pragma once

#include "scene/tools/terrain_editor.hpp"
#include "scene/tools/measurement_runner.hpp"
#include "ui/dialogs/file_dialog.hpp"
#include "ui/tools/point_fields.hpp"
#include "ui/tools/measure_tool.hpp"

namespace geodrape {

/// The kind of measurement that a letter key stands for.
std::optional<Measurement::Kind> toolOfKey(char letter);

/// The panel with the measuring tools, and the answer to the selected measurement.
class ToolsPanel {
public:
    ToolsPanel(Workspace& workspace, MeasureTool& tool, MeasurementRunner& runner, TerrainEditor& editor, FileDialog& dialog)
        : scene_(workspace.scene),
          loader_(workspace.loader),
          tool_(tool),
          runner_(runner),
          editor_(editor),
          dialog_(dialog) {}

    void show();
    /// Copy or export the answer to the selected measurement.
    void copyAnswer() const;
    void exportAnswer();

private:
    /// The result of the selected measurement, or null.
    const MeasurementResult* result() const;
    const MapGrid* grid() const { return runner_.grid().get().get(); }
    void showTools();
    void showGrid();
    void showSettings(Measurement& measurement) const;
    void showFigures(const Answer& answer, bool details) const;
    void showAnswer(size_t index);
    void askToWrite(const char* title, const char* name, const std::function<void(const std::string&)>& write);

    Scene& scene_;
    Loader& loader_;
    MeasureTool& tool_;
    MeasurementRunner& runner_;
    TerrainEditor& editor_;
    FileDialog& dialog_;
    PointFields points_;
};

}  // namespace geodrape
