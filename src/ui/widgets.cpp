#include "ui/widgets.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "geo/length_unit.hpp"
#include "ui/theme.hpp"

namespace geodrape::ui {
namespace {

constexpr float labelWidthEm = 7.6F;

float widthOf(std::string_view content) {
    return ImGui::CalcTextSize(content.data(), content.data() + content.size()).x;
}

std::string shortened(std::string_view content, float widthPx) {
    std::string shown = printable(content);
    if (widthOf(shown) <= widthPx) return shown;
    const char* end = nullptr;
    ImGui::GetFont()->CalcTextSizeA(em(1), widthPx - widthOf("…"), 0, shown.c_str(), nullptr, &end);
    shown.resize(static_cast<size_t>(end - shown.c_str()));
    return shown + "…";
}

ImU32 orTextColour(ImU32 colour) {
    return colour != 0 ? colour : ImGui::GetColorU32(ImGuiCol_Text);
}

}  // namespace

void text(std::string_view content, ImU32 colour) {
    if (colour != 0) ImGui::PushStyleColor(ImGuiCol_Text, colour);
    ImGui::TextUnformatted(printable(content).c_str());
    if (colour != 0) ImGui::PopStyleColor();
}

void wrappedText(std::string_view content, ImU32 colour) {
    ImGui::PushTextWrapPos(0);
    text(content, colour);
    ImGui::PopTextWrapPos();
}

void clippedText(std::string_view content, float widthPx, ImU32 colour) {
    text(shortened(content, widthPx), colour);
    if (widthOf(content) > widthPx) tooltip(content);
}

void drawClippedText(ImVec2 at, std::string_view content, float widthPx, ImU32 colour) {
    ImGui::GetWindowDrawList()->AddText(at, orTextColour(colour), shortened(content, widthPx).c_str());
}

void tooltip(std::string_view content) {
    if (content.empty() || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || ImGui::IsItemActive()) return;
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(em(22));
    text(content);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

void heading(std::string_view title) {
    ImGui::Spacing();
    text(title, colours::accent);
    ImGui::Separator();
}

bool listRow(std::string_view label, std::string_view detail, bool selected, ImU32 colour) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const float width = ImGui::GetContentRegionAvail().x;
    ImGui::PushStyleColor(ImGuiCol_Header, ImGui::GetColorU32(ImGuiCol_HeaderActive));
    const bool clicked = ImGui::Selectable(
        "##row", selected, ImGuiSelectableFlags_AllowDoubleClick | ImGuiSelectableFlags_DontClosePopups);
    ImGui::PopStyleColor();
    drawClippedText(at, label, width - widthOf(detail) - em(0.5F), colour);
    drawClippedText({at.x + width - widthOf(detail), at.y}, detail, width, colours::muted);
    return clicked;
}

std::string field(const char* label, std::string_view help) {
    ImGui::AlignTextToFramePadding();
    ImGui::TextUnformatted(label);
    tooltip(help);
    ImGui::SameLine(em(labelWidthEm + 1));
    ImGui::SetNextItemWidth(-FLT_MIN);
    return std::string("##") + label;
}

void factRow(const char* label, std::string_view value) {
    text(label, colours::muted);
    ImGui::SameLine(std::max(em(labelWidthEm + 1), ImGui::GetCursorPosX() + widthOf(label) + em(0.4F)));
    wrappedText(value);
}

bool sliderRow(const char* label, float& value, scene::Range<float> range, const char* format, std::string_view help,
               ImGuiSliderFlags flags) {
    return ImGui::SliderFloat(field(label, help).c_str(), &value, range.least, range.most, format,
                              flags | ImGuiSliderFlags_AlwaysClamp);
}

bool sliderRow(const char* label, int& value, scene::Range<int> range, const char* format, std::string_view help,
               ImGuiSliderFlags flags) {
    return ImGui::SliderInt(field(label, help).c_str(), &value, range.least, range.most, format,
                            flags | ImGuiSliderFlags_AlwaysClamp);
}

bool percentRow(const char* label, float& share, std::string_view help) {
    float percent = 100 * share;
    if (!sliderRow(label, percent, {0, 100}, "%.0f %%", help)) return false;
    share = percent / 100;
    return true;
}

bool comboRow(const char* label, int& index, std::initializer_list<const char*> names, std::string_view help) {
    return ImGui::Combo(field(label, help).c_str(), &index, names.begin(), static_cast<int>(names.size()));
}

bool checkRow(const char* label, bool& value, std::string_view help) {
    const bool changed = ImGui::Checkbox(label, &value);
    tooltip(help);
    return changed;
}

bool lengthRow(const char* label, double& metres, scene::Range<double> range, bool feet, std::string_view help) {
    const double unitM = feet ? geo::footM : 1;
    auto shown = static_cast<float>(metres / unitM);
    const scene::Range<float> ends{static_cast<float>(range.least / unitM), static_cast<float>(range.most / unitM)};
    if (!sliderRow(label, shown, ends, feet ? "%.2f ft" : "%.2f m", std::string(help) + " Ctrl+click to type it.",
                   ImGuiSliderFlags_Logarithmic))
        return false;
    metres = std::clamp(shown * unitM, range.least, range.most);
    return true;
}

bool heightRow(const char* label, double& metres, bool feet, std::string_view help) {
    const double unitM = feet ? geo::footM : 1;
    double shown = metres / unitM;
    if (!ImGui::DragScalar(field(label, help).c_str(), ImGuiDataType_Double, &shown, 0.1F, nullptr, nullptr,
                           feet ? "%.2f ft" : "%.2f m"))
        return false;
    metres = std::clamp(shown * unitM, -1e5, 1e5);
    return true;
}

bool progressRow(const Progress& progress) {
    const std::string stage = fmt::format("{}  {:.0f} %", progress.stage(), 100 * progress.fraction());
    ImGui::ProgressBar(static_cast<float>(progress.fraction()), {-em(4.6F), 0}, stage.c_str());
    ImGui::SameLine();
    ImGui::BeginDisabled(progress.cancelled());
    const bool cancels = ImGui::Button("Cancel", {-FLT_MIN, 0});
    ImGui::EndDisabled();
    return cancels;
}

bool gridButton(const char* label, bool chosen, size_t index, size_t columns, std::string_view help) {
    const float gapPx = em(0.3F);
    if (index % columns != 0) ImGui::SameLine(0, gapPx);
    const auto left = static_cast<float>(columns - index % columns);
    ImGui::PushStyleColor(ImGuiCol_Button, ImGui::GetColorU32(chosen ? ImGuiCol_ButtonActive : ImGuiCol_Button));
    const bool clicked = ImGui::Button(label, {(ImGui::GetContentRegionAvail().x + gapPx) / left - gapPx, 0});
    ImGui::PopStyleColor();
    tooltip(help);
    return clicked;
}

bool iconButton(Icon icon, std::string_view help) {
    const float side = ImGui::GetFrameHeight();
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::PushID(static_cast<int>(icon));
    ImGui::PushStyleColor(ImGuiCol_Button, IM_COL32(0, 0, 0, 0));
    const bool clicked = ImGui::Button("##icon", {side, side});
    ImGui::PopStyleColor();
    ImGui::PopID();
    tooltip(help);

    const auto at = [&](float x, float y) {
        return ImVec2(corner.x + side * (0.48F + x), corner.y + side * (0.48F + y));
    };
    const ImU32 colour = ImGui::GetColorU32(ImGuiCol_TextDisabled);
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    const auto line = [&](ImVec2 from, ImVec2 to) { draw.AddLine(from, to, colour, em(0.1F)); };
    constexpr float reach = 0.18F;
    if (icon == Icon::Close) {
        line(at(-reach, -reach), at(reach, reach));
        line(at(-reach, reach), at(reach, -reach));
    } else if (icon == Icon::Target) {
        draw.AddCircle(at(0.02F, 0.02F), side * 0.24F, colour, 0, em(0.1F));
        draw.AddCircleFilled(at(0.02F, 0.02F), side * 0.08F, colour);
    } else {
        const float tip = icon == Icon::Up ? -0.1F : 0.1F;
        line(at(-reach, -tip), at(0, tip));
        line(at(reach, -tip), at(0, tip));
    }
    return clicked;
}

ImU32 toImColour(const scene::Rgb& colour) {
    return IM_COL32(colour[0], colour[1], colour[2], 255);
}

bool isAnyPopupOpen() {
    return ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
}

}  // namespace geodrape::ui
