#include "ui/tools/measurement_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "scene/tools/measurement_export.hpp"
#include "ui/number_text.hpp"
#include "ui/theme.hpp"
#include "ui/tools/measurement_marks.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

using Kind = analysis::Measurement::Kind;

/// Each outline is drawn in every frame, and computed again whenever the ground changes.
constexpr size_t mostOutlinesAtOnce = 2000;

bool hasOutlines(const scene::VectorLayer& layer) {
    if (!layer.visible || !layer.data || !layer.data->file) return false;
    // This runs in every frame, so a huge layer is assumed to have outlines.
    const vectors::FeatureSet& features = *layer.data->file;
    return features.entries().size() > mostOutlinesAtOnce ||
           std::ranges::any_of(features.entries(), [&](const vectors::FeatureSet::Entry& entry) {
               return scene::isOutline(features.tables()[entry.table], entry.feature);
           });
}

bool hasWarnings(const scene::MeasurementResult& result) {
    return !result.problem.empty() || (result.answer && !result.answer->notes.empty());
}

}  // namespace

size_t MeasurementList::countPending() const {
    return static_cast<size_t>(std::ranges::count(runner_.results(), true, &scene::MeasurementResult::isPending));
}

void MeasurementList::add(std::span<const scene::Outline> outlines, Kind kind) {
    tool_.finish();
    const analysis::Measurement settings = tool_.nextOf(kind);
    std::optional<size_t> last;
    for (const scene::Outline& outline : outlines) {
        if (!outline.problem.empty()) {
            notices_.post(LogLevel::Warning, fmt::format("{} is left out. {}", outline.name, outline.problem));
            continue;
        }
        const analysis::Measurement asked = outline.measuredAs(settings);
        const auto same = std::ranges::find_if(scene_.measurements, [&](const scene::MeasurementItem& item) {
            return item.name == outline.name && item.measurement == asked;
        });
        last = same - scene_.measurements.begin();
        if (same == scene_.measurements.end()) scene_.measurements.push_back({asked, true, outline.name});
    }
    // With none selected, the panel has room for the list.
    tool_.select(outlines.size() == 1 ? last : std::nullopt);
}

void MeasurementList::measureChosen(Kind kind) try {
    const scene::VectorLayer* layer = scene_.chosen ? scene_.findVectors(scene_.chosen->layer) : nullptr;
    if (layer == nullptr || !layer->data) return;
    add(std::array{scene::chosenOutline(*layer->data, *scene_.chosen)}, kind);
    scene_.chosen.reset();
} catch (const InputError& error) {
    notices_.post(LogLevel::Error, error.what());
}

void MeasurementList::measureLayer(const vectors::VectorSource& layer, Kind kind) try {
    const scene::Outlines found = scene::findOutlines(layer);
    if (found.all.size() > mostOutlinesAtOnce) {
        throw InputError(layer.name, fmt::format("it has {} outlines, and the window takes {} at once; click one, or "
                                                 "use geodrape query {} --outline",
                                                 formatCount(found.all.size()), formatCount(mostOutlinesAtOnce),
                                                 analysis::kindName(kind)));
    }
    for (const std::string& warning : found.warnings) notices_.post(LogLevel::Warning, warning);
    add(found.all, kind);
} catch (const InputError& error) {
    notices_.post(LogLevel::Error, error.what());
}

void MeasurementList::askToExport(const char* suggestedName) {
    dialog_.askToSave("Export the measurements", suggestedName,
                      [this](const std::filesystem::path& path) { exportTo(path); });
}

void MeasurementList::exportTo(const std::filesystem::path& path) try {
    if (!scene::isMeasurementFile(path)) throw InputError(path.string(), "measurements are written as .csv or .gpkg");
    runner_.update();
    if (!canExport()) throw InputError(path.string(), "not written, since the measurements are being worked out again");
    std::vector<analysis::NamedAnswer> all;
    for (size_t i = 0; i < scene_.measurements.size(); ++i) {
        const scene::MeasurementResult& result = runner_.results()[i];
        if (result.asked.points.size() < analysis::factsOf(result.asked.kind).fewestPoints) continue;
        all.push_back({scene::measurementName(scene_, i), result.asked,
                       result.answer ? *result.answer : analysis::Answer{.notes = {result.problem}}});
    }
    if (all.empty()) throw InputError(path.string(), "not written, since no measurement is finished");
    scene::exportMeasurements(path, all, runner_.grid().get().get(), scene_.settings.window.feet);
    notices_.post(LogLevel::Info, "Wrote " + path.string());
} catch (const InputError& error) {
    notices_.post(LogLevel::Error, error.what());
}

void MeasurementList::show() {
    showLayers();
    if (scene_.measurements.empty()) return;
    heading("Measurements");
    showActions();
    std::optional<size_t> removed;
    ImGuiListClipper rows;
    rows.Begin(static_cast<int>(std::min(scene_.measurements.size(), runner_.results().size())));
    while (rows.Step()) {
        for (int i = rows.DisplayStart; i < rows.DisplayEnd && static_cast<size_t>(i) < scene_.measurements.size();
             ++i) {
            ImGui::PushID(i);
            if (showRow(static_cast<size_t>(i))) removed = i;
            ImGui::PopID();
        }
    }
    if (removed && *removed < scene_.measurements.size()) tool_.remove(*removed);
}

void MeasurementList::showLayers() {
    bool isFirst = true;
    for (const scene::VectorLayer& layer : scene_.vectors) {
        if (!hasOutlines(layer)) continue;
        if (std::exchange(isFirst, false)) heading("Outlines");
        ImGui::PushID(static_cast<int>(layer.id));
        if (ImGui::Button("Areas")) measureLayer(*layer.data, Kind::Area);
        tooltip("Of each of its polygons. For only one, click it in the picture.");
        ImGui::SameLine();
        if (ImGui::Button("Volumes")) measureLayer(*layer.data, Kind::Volume);
        tooltip("Within each of its polygons. For only one, click it in the picture.");
        ImGui::SameLine();
        clippedText(layer.name(), ImGui::GetContentRegionAvail().x);
        ImGui::PopID();
    }
}

void MeasurementList::showActions() {
    if (const size_t due = countPending(); due > 0) {
        ImGui::AlignTextToFramePadding();
        text(fmt::format("{} to work out", formatCount(due)), colours::muted);
        ImGui::SameLine();
        if (ImGui::Button("Cancel###all")) runner_.cancel();
        return;
    }
    if (ImGui::Button("CSV…")) askToExport("measurements.csv");
    tooltip("Exports all of them, a row for each.");
    ImGui::SameLine();
    if (ImGui::Button("GeoPackage…")) askToExport("measurements.gpkg");
    tooltip("Exports all of them, with their shapes.");
    const std::vector<scene::MeasurementResult>& results = runner_.results();
    if (std::ranges::all_of(results, &std::string::empty, &scene::MeasurementResult::problem)) return;
    ImGui::SameLine();
    if (!ImGui::Button("Try all again")) return;
    for (size_t i = 0; i < results.size(); ++i) {
        if (!results[i].problem.empty()) runner_.retry(i);
    }
}

bool MeasurementList::showRow(size_t index) {
    const scene::MeasurementResult& result = runner_.results()[index];
    ImGui::Checkbox("##shown", &scene_.measurements[index].visible);
    tooltip("Show it in the picture");
    ImGui::SameLine();
    const float widthPx = ImGui::GetContentRegionAvail().x - ImGui::GetFrameHeightWithSpacing() - em(0.2F);
    const ImVec2 at(ImGui::GetCursorScreenPos().x, ImGui::GetCursorScreenPos().y + ImGui::GetStyle().FramePadding.y);
    // The name is drawn apart, since ImGui would read a part of it as an id.
    const std::string name = scene::measurementName(scene_, index);
    const bool isClicked = ImGui::Selectable("##row", tool_.selected() == index, 0, {widthPx, 0});
    const std::string value = headlineOf(result, scene_.settings.window.feet);
    const float valuePx = std::min(ImGui::CalcTextSize(value.c_str()).x, 0.7F * widthPx);
    drawClippedText(at, name, widthPx - valuePx - em(0.5F));
    drawClippedText({at.x + widthPx - valuePx, at.y}, value, valuePx + 1, hasWarnings(result) ? colours::warning : 0);
    if (hasWarnings(result)) tooltip("It has a warning: select it to read that.");
    ImGui::SameLine();
    const bool isRemoved = iconButton(Icon::Close, "Remove (Delete)");
    if (isClicked) tool_.select(tool_.selected() == index ? std::nullopt : std::optional(index));
    return isRemoved;
}

}  // namespace geodrape::ui
