#include "ui/panels/placement_panel.hpp"

#include <fmt/core.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "base/text.hpp"
#include "geo/length_unit.hpp"
#include "models/place/base_transform.hpp"
#include "scene/camera/framing.hpp"
#include "scene/placing/hand_moves.hpp"
#include "ui/enum_row.hpp"
#include "ui/number_text.hpp"
#include "ui/panels/datum_rows.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

constexpr std::array<double, 3> zUnitsM{1, geo::footM, geo::usSurveyFootM};

bool dragRow(const char* label, double& value, double perPx, scene::Range<double> range, const char* format,
             std::string_view help) {
    const std::string id = field(label, fmt::format("{} Drag it, or double-click and type.", help));
    const bool changed =
        ImGui::DragScalar(id.c_str(), ImGuiDataType_Double, &value, static_cast<float>(perPx), &range.least,
                          &range.most, format, ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_NoRoundToFormat);
    return changed && std::isfinite(value);
}

void showSummary(const models::Placement& placement) {
    const geo::LayerCrsList crs = models::layerCrsOf(placement);
    for (const std::string& note : placement.notes) {
        // The datum shift has its own section, under the site's datum.
        if (crs.empty() || std::ranges::count(crs.front()->shift.notes, note) == 0) wrappedText(note);
    }
    for (const std::string& warning : placement.warnings) wrappedText(warning, colours::warning);
}

}  // namespace

void PlacementPanel::show() {
    scene::FileLayer* file = chooseFile();
    if (file == nullptr) {
        wrappedText(scene_.files.empty() ? "Open a scan or a mesh to see where it stands, and to move it."
                                         : "It can be placed once it has been read.",
                    colours::muted);
        showSiteDatum(scene_, site_);
        return;
    }
    showSummary(file->model.placement);
    showGlobeButton(*file);
    showSiteDatum(scene_, site_);
    showGround(*file);
    showSearch(*file);
    showAxesAndUnits(*file);
    heading("By hand");
    showTools(*file);
    showMoves(*file);
    showSaving(*file);
}

scene::FileLayer* PlacementPanel::chooseFile() {
    const scene::LayerId before = file_;
    if (scene_.findFile(file_) == nullptr && !scene_.files.empty()) file_ = scene_.files.back().id;
    scene::FileLayer* file = scene_.findFile(file_);
    if (file == nullptr) return nullptr;
    ImGui::SetNextItemWidth(-FLT_MIN);
    const ImVec2 at = ImGui::GetCursorScreenPos();
    if (ImGui::BeginCombo("##file", "")) {
        for (const scene::FileLayer& other : scene_.files) {
            ImGui::PushID(static_cast<int>(other.id));
            if (listRow(other.model.request.name, "", other.id == file_)) {
                file_ = other.id;
                ImGui::CloseCurrentPopup();
            }
            ImGui::PopID();
        }
        ImGui::EndCombo();
    }
    drawClippedText({at.x + ImGui::GetStyle().FramePadding.x, at.y + ImGui::GetStyle().FramePadding.y},
                    file->model.request.name, ImGui::GetContentRegionAvail().x - em(2.5F));
    if (file_ != before) {
        finder_.forget();
        tool_.setMode(HandTool::Mode::Off, file_);
    }
    // What is still being read would be replaced, with any change made to it.
    file = scene_.findFile(file_);
    return file->isPreview ? nullptr : file;
}

void PlacementPanel::showGround(scene::FileLayer& file) {
    const auto measured = viewport_.seen.filesOverGroundM.find(file.id);
    if (measured == viewport_.seen.filesOverGroundM.end()) return;
    const double overM = measured->second;
    const models::Placement& placement = file.model.placement;
    heading("Terrain");
    wrappedText(std::abs(overM) < 0.05 ? "It rests on the terrain."
                                       : fmt::format("It lies {} {} the terrain.",
                                                     formatLength(std::abs(overM), scene_.settings.window.feet),
                                                     overM > 0 ? "above" : "below"));
    if (const auto seaM = scene::geoidHeightExplainingGap(placement, overM, geoid_)) {
        wrappedText(
            fmt::format(
                "That matches the geoid, which is {} {} the ellipsoid here, so its heights are probably over {}.",
                formatLength(std::abs(*seaM), scene_.settings.window.feet), *seaM > 0 ? "above" : "below",
                placement.heights == models::HeightDatum::Sea ? "the ellipsoid" : "sea level"),
            colours::warning);
        if (ImGui::Button("Read them so")) {
            models::PlacingOptions placing = file.model.request.placing;
            placing.heights = placement.heights == models::HeightDatum::Sea ? models::HeightDatum::Ellipsoid
                                                                            : models::HeightDatum::Sea;
            files_.place(file.id, placing);
        }
        ImGui::SameLine();
    }
    // Until then, the figure may be of the file's last place.
    ImGui::BeginDisabled(!viewport_.seen.settled);
    if (ImGui::Button("Rest on the ground")) {
        models::HandPlacement hand = placement.hand;
        hand.pivot.heightM -= overM;
        if (scene_.fileNearEye() == &file) scene_.camera.eye.heightM -= overM * scene_.appearance.relief.exaggeration;
        moveByHand(file, hand);
    }
    ImGui::EndDisabled();
    tooltip("Moves the file up or down by that much.");
}

void PlacementPanel::useCrs(const scene::FileLayer& file, const std::string& crs) {
    models::PlacingOptions placing = file.model.request.placing;
    placing.crs = crs;
    placing.origin.reset();
    placing.bounds.reset();
    placing.hand.reset();
    files_.place(file.id, placing);
}

void PlacementPanel::showGlobeButton(const scene::FileLayer& file) {
    if (scene_.appearance.globe || file.model.placement.known) return;
    if (ImGui::Button("Show the globe, and fly to the site")) {
        scene_.appearance.globe = true;
        scene_.camera = scene::frameBoxes({}, scene_, viewport_);
    }
}

void PlacementPanel::showSearch(const scene::FileLayer& file) {
    heading("Coordinate system");
    ImGui::SetNextItemWidth(-em(5.5F));
    bool search = ImGui::InputTextWithHint("##query", "A name, a country or a code", &query_);
    ImGui::SameLine();
    // With no globe, the view is near nothing.
    ImGui::BeginDisabled(!scene_.appearance.globe);
    search |= ImGui::Button("Suggest", {-FLT_MIN, 0});
    ImGui::EndDisabled();
    tooltip("Lists the systems that put the file on land near the view first. Fly to where it belongs, then ask.");
    if (search) finder_.search(query_, file.model, viewport_.viewedGround(scene_));

    const auto& results = finder_.results();
    if (finder_.searching() && !results) text("Searching…", colours::muted);
    if (results && !results->empty()) showCandidates(file, *results);
    if (results && results->empty() && !finder_.searching()) {
        wrappedText("No system has these words.", colours::muted);
        if (ImGui::Button("Use it as WKT, PROJ or a .prj path")) useCrs(file, std::string(trimmed(query_)));
    }
}

void PlacementPanel::showCandidates(const scene::FileLayer& file, const std::vector<models::CrsCandidate>& candidates) {
    const auto rows = static_cast<float>(std::min<size_t>(candidates.size(), 6));
    ImGui::BeginChild("candidates", {0, rows * ImGui::GetTextLineHeightWithSpacing()});
    for (const models::CrsCandidate& candidate : candidates) {
        ImGui::PushID(&candidate);
        const bool likely = candidate.insideArea && candidate.onLand;
        if (listRow(candidate.name, candidate.code, candidate.code == file.model.placement.crs,
                    likely ? 0 : colours::muted)) {
            useCrs(file, candidate.code);
        }
        const std::string lands =
            !candidate.place
                ? "The file does not fit it."
                : fmt::format("The file lands {}, {} from the view{}.", candidate.onLand ? "on land" : "at sea",
                              formatLength(candidate.distanceM, scene_.settings.window.feet),
                              candidate.insideArea ? "" : ", outside the system's area");
        tooltip(fmt::format("{} {} is for: {}", lands, candidate.name, candidate.areaName));
        ImGui::PopID();
    }
    ImGui::EndChild();
}

void PlacementPanel::showAxesAndUnits(const scene::FileLayer& file) {
    if (!ImGui::TreeNodeEx("Axes, units and offset", ImGuiTreeNodeFlags_NoTreePushOnOpen)) return;
    const models::Placement& now = file.model.placement;
    models::PlacingOptions placing = file.model.request.placing;
    constexpr auto upAxes = std::to_array<Named<models::UpAxis>>({{models::UpAxis::Z, "z"}, {models::UpAxis::Y, "y"}});
    constexpr auto datums = std::to_array<Named<models::HeightDatum>>(
        {{models::HeightDatum::Sea, "Sea level"}, {models::HeightDatum::Ellipsoid, "The ellipsoid"}});
    if (models::UpAxis up = now.up; enumRow("Up axis", up, upAxes, "Which of the file's axes points up.")) {
        placing.up = up;
    }
    if (int first = now.northingFirst ? 1 : 0;
        comboRow("The file's x is", first, {"East", "North"}, "Some surveys put the northing first.")) {
        placing.northingFirst = first == 1;
    }
    if (models::HeightDatum datum = now.heights;
        enumRow("Heights over", datum, datums, "Raw GNSS heights are over the ellipsoid.")) {
        placing.heights = datum;
    }
    const auto isNow = [&](double unitM) { return std::abs(unitM - std::abs(now.zUnitM)) < 1e-9; };
    if (int unit = static_cast<int>(std::ranges::find_if(zUnitsM, isNow) - zUnitsM.begin());
        comboRow("Height unit", unit, {"Metre", "Foot", "US survey foot"}, "The unit of the file's heights.")) {
        placing.zUnitM = std::copysign(zUnitsM.at(unit), now.zUnitM);
    }
    glm::dvec3 offset = now.offset;
    for (int axis = 0; axis < 3; ++axis) {
        const std::string id = field(std::array{"Offset x", "Offset y", "Offset z"}[axis],
                                     "Added to the file's coordinates. Enter applies it.");
        if (ImGui::InputDouble(id.c_str(), &offset[axis], 0, 0, "%.3f", ImGuiInputTextFlags_EnterReturnsTrue))
            placing.offset = offset;
    }
    if (placing == file.model.request.placing) return;
    // The pivot was a point of the file as it was read before.
    if (placing.hand) placing.hand->filePivot.reset();
    files_.place(file.id, placing);
}

void PlacementPanel::showTools(scene::FileLayer& file) {
    const models::Placement& placement = file.model.placement;
    ImGui::BeginDisabled(!scene_.appearance.globe);
    const bool bring = ImGui::Button("Bring it to the middle of the view");
    ImGui::EndDisabled();
    if (bring) {
        models::PlacingOptions placing = file.model.request.placing;
        placing.hand = placement.hand;
        placing.hand->pivot = viewport_.viewedGround(scene_);
        files_.place(file.id, placing);
    }

    using Mode = HandTool::Mode;
    constexpr auto tools = std::to_array<std::tuple<Mode, const char*, const char*>>(
        {{Mode::Off, "Fly", ""},
         {Mode::Move, "Move", "Drag the file over the map."},
         {Mode::Turn, "Turn", "Drag the file round its middle."},
         {Mode::Level, "Level", "Click three points of the file that should be equally high."}});
    ImGui::BeginDisabled(!placement.known);
    for (const auto& [mode, name, hint] : tools) {
        if (mode != Mode::Off) ImGui::SameLine();
        if (ImGui::RadioButton(name, tool_.mode() == mode)) tool_.setMode(mode, file.id);
        tooltip(hint);
    }
    ImGui::EndDisabled();
    for (const auto& [mode, name, hint] : tools) {
        if (mode == tool_.mode() && mode != Mode::Off) wrappedText(hint, colours::muted);
    }
}

void PlacementPanel::showMoves(scene::FileLayer& file) {
    const models::Placement& placement = file.model.placement;
    models::HandPlacement hand = placement.hand;
    // A pixel on a field moves the file by about a pixel.
    const double metresPerPx =
        glm::distance(placement.trimmedBounds.centre, viewport_.view(scene_).eye()) / viewport_.view(scene_).focalPx();
    const double degreesPerPx = geo::toDegrees(metresPerPx / geo::equatorRadiusM);
    ImGui::BeginDisabled(!placement.known);
    bool changed =
        dragRow("Latitude", hand.pivot.latDeg, degreesPerPx, {-90, 90}, "%.7f°", "Of the middle of the file.");
    changed |=
        dragRow("Longitude", hand.pivot.lonDeg, degreesPerPx, {-180, 180}, "%.7f°", "Of the middle of the file.");
    changed |= dragRow("Height", hand.pivot.heightM, metresPerPx / 2, {-12e3, 1e6}, "%.2f m",
                       "Of the file's bottom, over the sea.");
    changed |= dragRow("Turn", hand.turnDeg, 0.1, {-360, 360}, "%.2f°", "Clockwise from above.");
    changed |=
        dragRow("Scale", hand.scale, hand.scale * 0.002, {1e-6, 1e6}, "%.5g ×", "0.001 for a file in millimetres.");
    changed |= dragRow("Tilt about x", hand.tiltDeg.x, 0.05, {-180, 180}, "%.2f°", "To level a tilted scan.");
    changed |= dragRow("Tilt about y", hand.tiltDeg.y, 0.05, {-180, 180}, "%.2f°", "To level a tilted scan.");
    ImGui::EndDisabled();
    if (changed) moveByHand(file, hand);
}

void PlacementPanel::showSaving(const scene::FileLayer& file) {
    const models::ModelRequest& request = file.model.request;
    ImGui::Spacing();
    ImGui::BeginDisabled(request.files.empty());
    if (ImGui::Button("Save beside the file")) {
        try {
            notices_.post(LogLevel::Info, "The placement is saved as " + models::savePlacement(file.model).string());
            project_.acceptPlacement(file.id);
        } catch (const InputError& error) {
            notices_.post(LogLevel::Error, error.what());
        }
    }
    tooltip("The file will open in this place from now on. The file itself is not changed.");
    ImGui::SameLine();
    if (ImGui::Button("Start over")) files_.place(file.id, {});
    tooltip("Back to what the file says of itself.");
    ImGui::EndDisabled();
}

}  // namespace geodrape::ui
