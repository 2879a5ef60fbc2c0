#include "ui/tools/point_fields.hpp"

#include <fmt/core.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include <cmath>

#include "base/text.hpp"
#include "scene/places/grid_place.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {

std::optional<geo::Geodetic> PointFields::read(const std::string& typed, const analysis::MapGrid* grid) try {
    const scene::ParsedPlace found = scene::readPlace(typed, grid);
    message_ = found.doubt;
    return geo::Geodetic{found.place.latDeg, found.place.lonDeg, NAN};
} catch (const InputError& error) {
    message_ = error.what();
    return std::nullopt;
}

void PointFields::showNext(MeasureTool& tool, const analysis::MapGrid* grid) {
    const std::string label = field("Or type it", "Enter adds the point, on the surface. Enter alone ends the line.");
    const char* hint = grid != nullptr ? "Easting, northing" : "Latitude, longitude";
    if (ImGui::InputTextWithHint(label.c_str(), hint, &next_, ImGuiInputTextFlags_EnterReturnsTrue)) {
        isAboutNext_ = true;
        message_.clear();
        if (trimmed(next_).empty()) return tool.finish();
        if (const std::optional<geo::Geodetic> place = read(next_, grid)) {
            tool.add(*place);
            next_.clear();
        }
        ImGui::SetKeyboardFocusHere(-1);
    }
    if (isAboutNext_ && !message_.empty()) wrappedText(message_, colours::warning);
}

void PointFields::showAll(analysis::Measurement& measurement, const analysis::MapGrid* grid) {
    if (!ImGui::TreeNodeEx("Points", ImGuiTreeNodeFlags_NoTreePushOnOpen)) return;
    ImGuiListClipper rows;
    rows.Begin(static_cast<int>(measurement.points.size()));
    while (rows.Step()) {
        for (int i = rows.DisplayStart; i < rows.DisplayEnd; ++i) {
            geo::Geodetic& point = measurement.points[static_cast<size_t>(i)];
            std::string typed = scene::gridText(point, grid, 3);
            if (typed.empty()) typed = fmt::format("{:.8f}°, {:.8f}°", point.latDeg, point.lonDeg);
            const std::string before = typed;
            ImGui::PushID(i);
            ImGui::SetNextItemWidth(-FLT_MIN);
            if (ImGui::InputText("##point", &typed, ImGuiInputTextFlags_EnterReturnsTrue) && typed != before) {
                isAboutNext_ = false;
                point = read(typed, grid).value_or(point);
            }
            tooltip("Type another place, and press Enter.");
            ImGui::PopID();
        }
    }
    if (!isAboutNext_ && !message_.empty()) wrappedText(message_, colours::warning);
}

}  // namespace geodrape::ui
