#pragma once

#include <filesystem>

#include "scene/tools/measurement_runner.hpp"
#include "scene/tools/terrain_editor.hpp"
#include "ui/dialogs/file_dialog.hpp"
#include "ui/tools/measure_tool.hpp"
#include "ui/tools/point_fields.hpp"

namespace geodrape::ui {

/// The kind of measurement that a letter key stands for.
std::optional<analysis::Measurement::Kind> toolOfKey(char letter);

/// The panel with the measuring tools, and the answer to the selected measurement.
class ToolsPanel {
public:
    ToolsPanel(scene::Workspace& workspace, MeasureTool& tool, scene::MeasurementRunner& runner,
               scene::TerrainEditor& editor, FileDialog& dialog)
        : scene_(workspace.scene),
          notices_(workspace.notices),
          tool_(tool),
          runner_(runner),
          editor_(editor),
          dialog_(dialog) {}

    void show();
    /// These copy or export the answer to the selected measurement.
    void copyAnswer() const;
    void exportAnswer();

private:
    /// The result of the selected measurement, or null.
    const scene::MeasurementResult* result() const;
    const analysis::MapGrid* grid() const { return runner_.grid().get().get(); }
    void showTools();
    /// Draws the field for the CRS in which coordinates are shown.
    void showGrid();
    void showSettings(analysis::Measurement& measurement) const;
    /// With `details`, shows only the explanatory figures, such as scale factors; without, only the others.
    void showFigures(const analysis::Answer& answer, bool details) const;
    void showAnswer(size_t index);
    void askToWrite(const char* title, const char* name,
                    const std::function<void(const std::filesystem::path&)>& write);

    scene::Scene& scene_;
    scene::Notices& notices_;
    MeasureTool& tool_;
    scene::MeasurementRunner& runner_;
    scene::TerrainEditor& editor_;
    FileDialog& dialog_;
    PointFields points_;
};

}  // namespace geodrape::ui
