#include "ui/tools/tools_panel.hpp"

#include <fmt/core.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "analysis/answer_text.hpp"
#include "analysis/grid_figures.hpp"
#include "analysis/raster_export.hpp"
#include "base/atomic_file.hpp"
#include "base/text.hpp"
#include "models/place/place_evidence.hpp"
#include "scene/tools/measurement_export.hpp"
#include "ui/theme.hpp"
#include "ui/tools/measurement_marks.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

using Kind = analysis::Measurement::Kind;

using Export = analysis::ToolFacts::Export;

/// The label of the button that writes an answer to a file; null for none.
const char* exportLabelOf(Export file) {
    switch (file) {
        case Export::ProfileCsv: return "Save as CSV…";
        case Export::RouteGeoJson: return "Save as GeoJSON…";
        case Export::ViewshedGeoTiff: return "Save as GeoTIFF…";
        case Export::TerrainGeoTiff: return "Save its terrain…";
        case Export::None: break;
    }
    return nullptr;
}

}  // namespace

std::optional<Kind> toolOfKey(char letter) {
    const auto tools = analysis::allTools();
    const auto found = std::ranges::find(tools, letter - 'a' + 'A', &analysis::ToolFacts::key);
    return found == tools.end() ? std::nullopt : std::optional(found->kind);
}

const scene::MeasurementResult* ToolsPanel::result() const {
    const std::optional<size_t> selected = tool_.selected();
    return selected && *selected < runner_.results().size() ? &runner_.results()[*selected] : nullptr;
}

void ToolsPanel::show() {
    showTools();
    if (result() == nullptr) return;
    const size_t index = *tool_.selected();
    scene::MeasurementItem& item = scene_.measurements[index];
    heading(analysis::factsOf(item.measurement.kind).title);
    // A field that is being edited must not carry its text over to another measurement.
    ImGui::PushID(static_cast<int>(index));
    ImGui::InputTextWithHint(field("Name", "In the picture, the list and the exports.").c_str(),
                             scene::measurementName(scene_, index).c_str(), &item.name);
    ImGui::PopID();
    showSettings(item.measurement);
    showAnswer(index);
    points_.showAll(item.measurement, grid());
}

void ToolsPanel::showTools() {
    for (size_t i = 0; const analysis::ToolFacts& tool : analysis::allTools()) {
        const bool active = tool_.kind() == tool.kind;
        if (gridButton(std::string(tool.title).c_str(), active, i++, 4, fmt::format("{} ({})", tool.purpose, tool.key)))
            tool_.setKind(active ? std::nullopt : std::optional(tool.kind));
    }
    wrappedText(tool_.kind() ? analysis::factsOf(*tool_.kind()).hint : "Choose a tool, and click in the picture.",
                colours::muted);
    if (tool_.kind()) points_.showNext(tool_, grid());
    int units = scene_.settings.window.feet ? 1 : 0;
    if (comboRow("Units", units, {"Metres", "Feet"}, "Of all lengths, areas and volumes in the window."))
        scene_.settings.window.feet = units == 1;
    showGrid();
}

void ToolsPanel::showGrid() {
    const std::string label = field("Grid",
                                    "Eastings and northings are in this system: an EPSG code, a PROJ string, WKT or a "
                                    ".prj file. Leave it empty for the site's own.");
    const std::string hint = grid() != nullptr ? printable(grid()->crs().label()) : "None; type an EPSG code";
    std::string typed = scene_.gridCrs;
    if (ImGui::InputTextWithHint(label.c_str(), hint.c_str(), &typed, ImGuiInputTextFlags_EnterReturnsTrue)) {
        try {
            // A file's text is kept, so that the project does not depend on the file.
            scene_.gridCrs = models::crsOptionText(std::string(trimmed(typed)));
        } catch (const InputError& error) {
            notices_.post(LogLevel::Error, error.what());
        }
    }
    if (grid() != nullptr) tooltip(fmt::format("{}, in {}", grid()->crs().name, grid()->unitText()));
    if (grid() != nullptr && result() == nullptr && !grid()->datumWarning().empty())
        wrappedText(grid()->datumWarning(), colours::warning);
    if (!runner_.grid().problem().empty()) wrappedText(runner_.grid().problem(), colours::warning);
}

void ToolsPanel::showSettings(analysis::Measurement& measurement) const {
    const bool feet = scene_.settings.window.feet;
    const auto isCloud = [](const scene::FileLayer& file) { return file.model.facts.kind == models::ModelKind::Cloud; };
    if (int ground = measurement.surface == analysis::CloudSurface::Ground ? 1 : 0;
        (ground == 1 || std::ranges::any_of(scene_.files, isCloud)) &&
        comboRow("Surface", ground, {"Top (DSM)", "Ground (DTM)"},
                 "Of a cloud: its uppermost points, or those that are classified as ground."))
        measurement.surface = ground == 1 ? analysis::CloudSurface::Ground : analysis::CloudSurface::Top;
    const analysis::ToolFacts::Settings& uses = analysis::factsOf(measurement.kind).settings;
    if (uses.eyeAndTarget) {
        lengthRow("Eye", measurement.eyeM, {0, 5000}, feet, "How far the eye is over the surface.");
        lengthRow("Target", measurement.targetM, {0, 5000}, feet, "How far what it looks at is over the surface.");
    }
    if (uses.radius) lengthRow("Radius", measurement.radiusM, {1, analysis::widestSiteM}, feet, "How far it looks.");
    if (auto degrees = static_cast<float>(measurement.maxSlopeDeg);
        uses.maxSlope && sliderRow("Steepest", degrees, {0.5F, 89}, "%.1f°", "Along the way, up or down."))
        measurement.maxSlopeDeg = degrees;
    if (!uses.base) return;
    const double firstM =
        measurement.points.empty() || result()->asked.points.empty() ? 0 : markedPoints(*result()).front().heightM;
    if (int level = measurement.baseM ? 1 : 0;
        comboRow("From", level, {"The corners' plane", "A level"}, "What the surface is cut or filled to."))
        measurement.baseM = level == 1 ? std::optional(std::isnan(firstM) ? 0 : firstM) : std::nullopt;
    if (measurement.baseM)
        heightRow("Level", *measurement.baseM, feet, "Over the sea. Drag, or double-click to type it.");
}

void ToolsPanel::showFigures(const analysis::Answer& answer, bool details) const {
    for (const analysis::Figure& figure : answer.figures) {
        const std::string value = analysis::formatFigure(figure, scene_.settings.window.feet);
        if (!value.empty() && analysis::isGridDetail(figure) == details)
            factRow(std::string(figure.label).c_str(), value);
    }
}

void ToolsPanel::showAnswer(size_t index) {
    const scene::MeasurementResult& found = *result();
    if (found.answer) {
        // The warnings themselves may be scrolled out of sight.
        if (const size_t count = found.answer->notes.size(); count > 0 && !found.answer->figures.empty())
            wrappedText(count == 1 ? "See the warning below." : fmt::format("See the {} warnings below.", count),
                        colours::warning);
        showFigures(*found.answer, false);
        const char* label = "Sources";
        for (const auto& [name, share] : found.answer->sources)
            factRow(std::exchange(label, ""), fmt::format("{} {}", analysis::formatShare(share), name));
        for (const std::string& note : found.answer->notes) wrappedText(note, colours::warning);
        if (std::ranges::any_of(found.answer->figures, analysis::isGridDetail) &&
            ImGui::TreeNodeEx("Grid and ground", ImGuiTreeNodeFlags_NoTreePushOnOpen))
            showFigures(*found.answer, true);
    }
    if (const Progress* progress = runner_.progressOf(index)) {
        if (progressRow(*progress)) runner_.cancel();
    } else if (!found.problem.empty()) {
        wrappedText(found.problem, colours::warning);
        if (ImGui::Button("Try again")) runner_.retry(index);
    } else if (found.answer) {
        if (ImGui::Button("Copy")) copyAnswer();
        tooltip("As text (Ctrl+C)");
        const char* label = exportLabelOf(analysis::factsOf(found.asked.kind).file);
        if (label == nullptr) return;
        ImGui::SameLine();
        if (ImGui::Button(label)) exportAnswer();
        tooltip("Ctrl+E");
    }
}

void ToolsPanel::copyAnswer() const {
    const scene::MeasurementResult* found = result();
    if (found == nullptr || !found->answer) return;
    const std::string& name = scene_.measurements[*tool_.selected()].name;
    const std::string heading = name.empty() ? "" : "Name: " + printable(name) + "\n";
    ImGui::SetClipboardText((heading + analysis::answerText(*found->answer, scene_.settings.window.feet)).c_str());
}

void ToolsPanel::askToWrite(const char* title, const char* name,
                            const std::function<void(const std::filesystem::path&)>& write) {
    dialog_.askToSave(title, name, [this, write](const std::filesystem::path& path) {
        try {
            write(path);
            notices_.post(LogLevel::Info, "Wrote " + path.string());
        } catch (const InputError& error) {
            notices_.post(LogLevel::Error, error.what());
        }
    });
}

void ToolsPanel::exportAnswer() {
    const scene::MeasurementResult* found = result();
    if (found == nullptr || !found->answer || found->isPending) return;
    const Export file = analysis::factsOf(found->asked.kind).file;
    const std::shared_ptr<const analysis::Answer> answer = found->answer;
    if (file == Export::ProfileCsv) {
        askToWrite("Save the profile", "profile.csv", [this, answer](const std::filesystem::path& path) {
            writeFileAtomically(path, asBytes(analysis::profileCsv(answer->path, scene_.settings.window.feet, grid())));
        });
    } else if (file == Export::RouteGeoJson) {
        askToWrite("Save the route", "route.geojson", [answer](const std::filesystem::path& path) {
            writeFileAtomically(path, asBytes(analysis::pathGeoJson(*answer)));
        });
    } else if (answer->viewshed) {
        askToWrite("Save the viewshed", "viewshed.tif",
                   [answer](const std::filesystem::path& path) { analysis::writeViewshed(path, *answer->viewshed); });
    } else if (file == Export::TerrainGeoTiff) {
        geo::GeoBox area = geo::GeoBox::at(answer->points.front());
        for (const geo::Geodetic& corner : answer->points) area = area.joinedWith(geo::GeoBox::at(corner));
        for (const std::vector<geo::Geodetic>& ring : found->asked.moreRings) {
            for (const geo::Geodetic& corner : ring) area = area.joinedWith(geo::GeoBox::at(corner));
        }
        dialog_.askToSave("Save the terrain", "terrain.tif",
                          [this, area, surface = found->asked.surface](const std::filesystem::path& path) {
                              editor_.exportTerrain(path, area, surface);
                          });
    }
}

}  // namespace geodrape::ui
