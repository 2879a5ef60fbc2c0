#pragma once

#include "scene/viewport.hpp"
#include "ui/tools/brush_tool.hpp"
#include "ui/tools/measurement_list.hpp"
#include "ui/tools/tools_panel.hpp"

namespace geodrape::ui {

/// Owns the measuring tool and the terrain brush, of which at most one is active, with their shortcuts, panels and
/// overlays.
class Toolbox {
public:
    static constexpr const char* toolsTab = "Tools";
    static constexpr const char* editTab = "Edit";

    Toolbox(scene::Workspace& workspace, FileDialog& dialog, const scene::Picker& pick)
        : scene_(workspace.scene),
          viewport_(workspace.viewport),
          dialog_(dialog),
          runner_(scene_, viewport_, workspace.services),
          editor_(workspace),
          measureTool_(scene_, viewport_, runner_, pick),
          brushTool_(scene_, viewport_, editor_, pick),
          list_(workspace, measureTool_, runner_, dialog),
          toolsPanel_(workspace, measureTool_, runner_, editor_, dialog) {}

    /// `cursor` is empty while the mouse is over a panel. Returns whether the event was consumed.
    bool handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor);
    /// Returns whether a tool consumed the click.
    bool click(const glm::dvec2& pixel);
    /// Returns the name of the tab that should open, or null.
    const char* runShortcut(const KeyEvent& key);
    void deactivateTools();
    /// Call it after the scene has been replaced.
    void reset();
    const scene::MeasurementRunner& runner() const { return runner_; }
    MeasurementList& measurements() { return list_; }
    /// The CRS in which places are shown and typed, or null.
    const analysis::MapGrid* grid() const { return runner_.grid().get().get(); }
    /// Call it before the frame is planned.
    void update();
    bool isExporting() const { return editor_.isExporting(); }
    bool busy() const { return runner_.busy() || editor_.progress() != nullptr; }

    void showTools();
    void showEdit();
    /// Draws the measurements, the brush's outline and the profile plot. The plot sits `abovePx` above the window's
    /// bottom edge. Returns the plot's height, or 0 without one.
    float showMarks(const std::optional<glm::dvec2>& cursor, float abovePx);

private:
    void runControlShortcut(char letter);
    void takeNextBrush();

    scene::Scene& scene_;
    const scene::Viewport& viewport_;
    FileDialog& dialog_;
    scene::MeasurementRunner runner_;
    scene::TerrainEditor editor_;
    MeasureTool measureTool_;
    BrushTool brushTool_;
    MeasurementList list_;
    ToolsPanel toolsPanel_;
};

}  // namespace geodrape::ui
