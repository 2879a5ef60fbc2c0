#include "ui/tools/edit_panel.hpp"

#include <algorithm>

#include <filesystem>

#include "terrain/delta_grid.hpp"
#include "ui/number_text.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

using Tool = analysis::Brush::Tool;

struct BrushFacts {
    Tool tool;
    const char* name;
    const char* hint;
};

constexpr auto brushFacts = std::to_array<BrushFacts>({
    {Tool::Raise, "Raise", "Click or drag to raise the ground."},
    {Tool::Lower, "Lower", "Click or drag to lower the ground."},
    {Tool::Smooth, "Smooth", "Click or drag to even out bumps."},
    {Tool::Flatten, "Flatten", "Drag to bring the ground to the level where the drag began."},
    {Tool::RemoveSpikes, "Spikes", "Click or drag to remove spikes and pits, and leave the rest."},
    {Tool::Grade, "Grade", "Drag from one end of an even slope to the other."},
});

void showBrush(analysis::Brush& brush, bool feet) {
    lengthRow("Radius", brush.radiusM, BrushTool::radiusRange, feet, "The keys [ and ] change it too.");
    if (brush.tool == Tool::Raise || brush.tool == Tool::Lower)
        lengthRow("Amount", brush.amountM, {0.01, 2000}, feet, "What one click does in the brush's middle.");
    if (brush.tool == Tool::RemoveSpikes)
        lengthRow("Higher than", brush.amountM, {0.01, 2000}, feet, "What stands out less from its neighbours stays.");
    if (bool suits = brush.cellM == 0; checkRow("Cells to suit", suits, "As fine as the brush and the sources ask."))
        brush.cellM = suits ? 0 : brush.radiusM / 12;
    if (brush.cellM > 0) lengthRow("Cell", brush.cellM, {0.01, 2000}, feet, "The widest that the edit's cells may be.");
}

}  // namespace

void exportEdits(scene::TerrainEditor& editor, FileDialog& dialog) {
    if (const std::optional<geo::GeoBox> area = editor.editedArea()) {
        dialog.askToSave("Save the edited terrain", "terrain.tif",
                         [&editor, area](const std::filesystem::path& path) { editor.exportTerrain(path, *area); });
    }
}

Tool nextBrush(Tool tool) {
    const auto* next = std::ranges::find(brushFacts, tool, &BrushFacts::tool) + 1;
    return (next == brushFacts.end() ? brushFacts.front() : *next).tool;
}

void showEditPanel(const scene::Scene& scene, BrushTool& tool, scene::TerrainEditor& editor, FileDialog& dialog) {
    analysis::Brush& brush = tool.brush();
    for (size_t i = 0; i < brushFacts.size(); ++i) {
        const bool active = tool.isActive() && brush.tool == brushFacts[i].tool;
        if (!gridButton(brushFacts[i].name, active, i, 3, std::string(brushFacts[i].hint) + " X takes the next brush."))
            continue;
        brush.tool = brushFacts[i].tool;
        tool.setActive(!active);
    }
    wrappedText(tool.isActive() ? std::ranges::find(brushFacts, brush.tool, &BrushFacts::tool)->hint
                                : "Choose a brush to shape the terrain. Its sources are never changed.",
                colours::muted);
    if (tool.isActive()) showBrush(brush, scene.settings.window.feet);

    heading("Edits");
    const auto button = [](const char* label, bool enabled, size_t index, size_t columns, const char* help) {
        ImGui::BeginDisabled(!enabled);
        const bool clicked = gridButton(label, false, index, columns, help);
        ImGui::EndDisabled();
        return clicked;
    };
    if (button("Undo", editor.canUndo(), 0, 3, "Ctrl+Z")) editor.undo();
    if (button("Redo", editor.canRedo(), 1, 3, "Ctrl+Y")) editor.redo();
    if (button("Remove all", scene.edits != nullptr, 2, 3, "This too can be undone.")) editor.removeAll();
    if (button("Save as GeoTIFF…", scene.edits != nullptr, 0, 1,
               "The terrain round the edits (Ctrl+E). For any other part, outline it with the Area tool."))
        exportEdits(editor, dialog);
    if (scene.edits) factRow("Size", formatBytes(scene.edits->blocks().size() * sizeof(terrain::DeltaGrid::Block)));
    if (const Progress* progress = editor.progress(); progress != nullptr && progressRow(*progress)) editor.cancel();
}

}  // namespace geodrape::ui
