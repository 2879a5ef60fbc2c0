#pragma once

#include "ui/dialogs/file_dialog.hpp"
#include "ui/tools/brush_tool.hpp"

namespace geodrape {

/// Shows the terrain brushes, undo and redo, and the export.
void showEditPanel(const Scene& scene, BrushTool& tool, TerrainEditor& editor, FileDialog& dialog);

/// Asks where to write the edited part of the terrain, if there is any.
void exportEdits(TerrainEditor& editor, FileDialog& dialog);

}  // namespace geodrape
