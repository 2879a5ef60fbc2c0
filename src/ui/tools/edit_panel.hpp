#pragma once

#include "ui/dialogs/file_dialog.hpp"
#include "ui/tools/brush_tool.hpp"

namespace geodrape::ui {

/// The brush after this one in the panel, and after the last the first.
analysis::Brush::Tool nextBrush(analysis::Brush::Tool tool);

/// Shows the terrain brushes, undo and redo, and the export.
void showEditPanel(const scene::Scene& scene, BrushTool& tool, scene::TerrainEditor& editor, FileDialog& dialog);

/// Asks where to write the edited part of the terrain, if there is any.
void exportEdits(scene::TerrainEditor& editor, FileDialog& dialog);

}  // namespace geodrape::ui
